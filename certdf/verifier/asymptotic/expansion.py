"""The claim `asymptotics` (spec/asymptotic.md, Claims)."""

from typing import Any, NamedTuple

from flint import acb, arb, ctx, fmpq, fmpq_poly

from ..kernel.budget import Limit
from ..kernel.graph import Graph
from ..kernel.statement import PRODUCT, Text, Theorem, add, call, monomial, multiply, negate
from ..kernel.stops import Rejection, located, require
from ..kernel.syntax import Fields, integer
from ..numerical.balls import Ball, decimal, enclose, pay
from ..numerical.constants import rational
from ..real_form.restatement import RealForms
from ..real_form.solution_sources import SolutionSources
from .analysis import Analysis
from .growth_text import fast, fresh, product, slow

INDEX = Limit("the index of an enclosed term", 10**100)
FAR_SCALE = Limit("the exponent of a decimal", 10**110)


class Term:
    """An entry of `terms`. In the statement its constant is `name`, and its root is `w`."""

    def __init__(self, fields: Fields, analysis: Analysis, label: str) -> None:
        self.printer, (self.phi, self.root) = analysis.reader.printer, analysis.named(fields)
        self.constant, self.kept = fields.get("constant", Ball, analysis.budget), fields.get("kept", integer, 0)
        fields.finish()
        self.constant.require_contains(analysis.constants[self.phi], "a constant")
        self.name, self.w = fresh(self.printer, f"C{label}"), fresh(self.printer, f"w{label}")

    def element(self, value: fmpq_poly) -> Text:
        return self.printer.linear((c, monomial(self.w, j)) for j, c in enumerate(value.coeffs()))

    def scale(self, order: int = 0, logs: int = 0) -> Text:
        """H·x^order·log(n)^logs."""
        family, printer = self.phi.family, self.printer
        stretch = {fmpq(t, family.q): self.element(c) for t, c in enumerate(family.stretch, 1)}
        rest = slow(printer, self.element(family.exponent - fmpq(order, family.q)), logs)
        return multiply(fast(printer, family.power, self.element(family.rate), stretch), rest)

    def text(self) -> Text:
        family, printer = self.phi.family, self.printer
        places = sorted((place for place in self.phi.support if place[1] < self.kept), key=lambda p: (p[1], -p[0]))
        powers = [slow(printer, printer.quotient(fmpq(-k, family.q)), log) for log, k in places]
        series = [multiply(self.element(family.series[log][k]), x) for (log, k), x in zip(places, powers, strict=True)]
        return product(self.name, self.scale(), add(series))

    def legend(self) -> str:
        root = f"\nwhere {self.w} = {self.root.text}" if self.phi.family.degree > 1 else ""
        return f"\nwhere {self.name} lies in {self.constant}{root}"


class Error(NamedTuple):
    """bound·|H|·x^order·log(n)^logs, for the H of a term."""

    term: Term
    order: int
    logs: int
    bound: str


def check_at(fields: Fields, analysis: Analysis, terms: list[Term], error: Error) -> str:
    n, (term, order, logs, bound) = fields.get("index", rational, analysis.budget, "[0-9]+").p, error
    analysis.budget.check(INDEX, n)
    ball = fields.get("ball", Ball, analysis.budget, FAR_SCALE)
    fields.finish()
    # The logarithm of H(n) has about as many bits before the point as n.
    with ctx.workprec(ctx.prec + 2 * n.bit_length()):
        if n < analysis.start:
            (value,) = analysis.terms(range(int(n), int(n) + 1))
        else:
            pay(analysis.budget, 5000 * len(terms) * analysis.q, ctx.prec, ctx.prec)
            radius = enclose(bound) * abs(term.phi.scale(n)) * arb(n) ** fmpq(-order, analysis.q) * arb(n).log() ** logs
            value = sum(analysis.constants[t.phi] * t.phi.value(n, t.kept) for t in terms).real + radius * arb(0, 1)
        ball.require_contains(acb(value), "the term")
    return f"\nand {analysis.reader.printer.node(analysis.node, {'1': fmpq(n)}, 1)} lies in {ball}"


def check_form(value: Any, forms: RealForms, sources: SolutionSources, terms: list[Term], error: Error) -> str:
    """The same inequality in real form: the same monomials, and an error of the same size."""
    form, analysis = forms.read(value), sources.analysis
    kept = {sources.size(t.phi, k, log) for t in terms for log, k in t.phi.support if k < t.kept}
    require(form.shown == kept, "the waves do not show the terms that are kept")
    size = sources.size(error.term.phi, error.order, error.logs)
    require([form.compare(scale.size, size) for scale in form.errors] == [0], "the error has another size")
    bound = multiply(Text(error.bound, PRODUCT), form.errors[0].text)
    scope = f"for all {analysis.graph.index} >= {analysis.start}"
    return f"\nand in real terms abs({forms.difference(form)}) <= {bound} {scope}"


def check_asymptotics(graph: Graph, fields: Fields) -> Theorem:
    require("abs" not in graph.names, "the statement needs the name abs")
    data = fields.as_written("terms", "error", "at", "form", "leading")
    analysis = fields.get("analysis", Analysis, graph)
    with ctx.workprec(analysis.precision):
        entries = fields.each("terms", Fields, least=1)
        with located("terms"):
            terms = [Term(entry, analysis, str(i) if len(entries) > 1 else "") for i, entry in enumerate(entries, 1)]
        require(len({t.phi for t in terms}) == len(terms), "a solution is listed twice")
        require(len(terms) == len(analysis.constants), "a dominant solution is left out")

        error = fields.get("error", Fields)
        position, order, logs = error.get("term", integer, 0), error.get("order", integer), error.get("log", integer, 0)
        bound = error.get("bound", decimal, analysis.budget)
        error.finish()
        require(position < len(terms), f"there is no term {position}")
        omitted = {t.phi: [(log, k) for log, k in t.phi.support if k >= t.kept] for t in terms}
        least = analysis.remainder(omitted, terms[position].phi.exponent.plus(fmpq(-order, analysis.q)), logs)
        if least is None:
            raise Rejection("the error term is of a smaller order than what is left out")
        if not (least.is_finite() and least <= enclose(bound)):
            raise Rejection(f"the bound is below {least.str(5, False)}")
        stated = Error(terms[position], order, logs, bound)
        at = fields.optional("at", lambda value: check_at(Fields(value), analysis, terms, stated))

        printer, sources = analysis.reader.printer, SolutionSources(analysis)
        subject = printer.expression(analysis.node)
        forms = RealForms(sources, analysis.reader, analysis.comparer, subject)
        restated = fields.if_present("form", check_form, forms, sources, terms, stated) or ""
        restated += fields.if_present("leading", forms.leading) or ""

    difference = add([subject, negate(add([t.text() for t in terms]))])
    size = multiply(Text(bound, PRODUCT), call("abs", terms[position].scale(order, logs)))
    statement = printer.statement(f"abs({difference}) <= {size} for all {graph.index} >= {analysis.start}{at or ''}")
    statement += (
        "".join(t.legend() for t in terms) + "\nwhere +/- bounds the error of the real and of the imaginary part"
    )
    statement += restated and restated + forms.notes()
    data |= {"subject": str(subject), "analysis": {"start": analysis.start}}
    return Theorem("proved", statement, analysis.method(), data)
