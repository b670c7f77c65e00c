"""Analyses that the verifier has read, and statements that it has checked, for the tests of the asymptotic rules."""

from flint import arb, ctx
from handwritten import Draft, verified
from handwritten_expansions import catalan, harmonic, hidden_pole, involutions, powers, stirling, walks, walks_constants

from certdf.certificate.models import CertificateModel
from certdf.verifier.asymptotic.analysis import read_analysis
from certdf.verifier.kernel.budget import Budget
from certdf.verifier.kernel.graph import Graph
from certdf.verifier.kernel.syntax import Fields
from certdf.verifier.numerical.constants import Constants
from certdf.verifier.rules import STEPS


def constants_reader():
    return Constants(Graph(Fields(Draft().claiming("terms")), Budget(1)))


def statement(certificate, verdict="proved"):
    assert CertificateModel.model_validate(certificate).model_dump(mode="json", by_alias=True) == certificate
    precision, theorem = ctx.prec, verified(certificate)
    assert (theorem.verdict, ctx.prec) == (verdict, precision)
    return theorem.statement


def analyse(subject):
    draft, analysed = subject
    graph = Graph(Fields(draft.claiming("asymptotics")), Budget(1))
    for step in map(Fields, draft.steps):
        graph.admit(1 + max(step.unread.get(key, 0) for key in ("node", "left", "right")))
        STEPS[step.unread["rule"]](graph, step)
    graph.admit(len(draft.nodes))
    return read_analysis(analysed, graph)


# Few terms and small starts, so that the true errors are large. Each has the true constants, by family.
CRUDE = {
    "catalan": lambda: (catalan(2, 30, "1/2"), [1 / arb.pi().sqrt()]),
    "catalan, longer": lambda: (catalan(6, 12, 3), [1 / arb.pi().sqrt()]),
    "stirling": lambda: (stirling(2, 10, "1/2"), [(2 * arb.pi()).sqrt()]),
    "harmonic": lambda: (harmonic(7, 120, 1), [1, arb.const_euler()]),
    "walks": lambda: (walks(4, 60, 1), walks_constants()),
    "involutions": lambda: (involutions(3000, "1/4"), [arb(-0.25).exp() / arb(2).sqrt()]),
    "a lower solution": lambda: (powers({2: 1, 1: 10**6}, 12, 2), [1]),
    "an upper solution": lambda: (hidden_pole(with_factorial=True), [(2 * arb.pi()).sqrt()]),
}


def indices(start):
    return [start, start + 1, start + 2, 2 * start, 5 * start + 1]
