"""Asymptotic certificates that hold, what they say, and the bounds against the true errors."""

import pytest
from flint import acb, acb_mat, arb, ctx, fmpq, fmpq_poly, fmpz
from handwritten import Draft, cassini, verified
from handwritten_expansions import (
    GOLDEN,
    analysis,
    ball,
    catalan,
    catalan_expansion,
    comparison,
    expansion,
    family,
    fibonacci,
    harmonic,
    hidden_pole,
    inequality,
    involutions,
    monomial,
    near,
    powers,
    stirling,
    term,
    walks,
    walks_constants,
)
from handwritten_routes import apply, oracle_precision, root  # noqa: F401
from verifier_alone import run_alone

from certdf.certificate.models import CertificateModel
from certdf.verifier.asymptotic.analysis import Analysis
from certdf.verifier.asymptotic.number_fields import Comparer, Number
from certdf.verifier.exact.far_terms import integral
from certdf.verifier.kernel.budget import Budget
from certdf.verifier.kernel.graph import Graph
from certdf.verifier.kernel.syntax import Fields
from certdf.verifier.rules import STEPS

NOTE = "\nwhere +/- bounds the error of the real and of the imaginary part"
ROOT_OF_PI = near(apply("power", apply("Pi"), -0.5))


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
    return Analysis(analysed, graph)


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


@pytest.mark.parametrize("name", CRUDE)
def test_the_theorem_bounds_the_true_error(name):
    subject, constants = CRUDE[name]()
    found = analyse(subject)
    true = {phi: constants[found.families.index(phi.family)] for phi in found.constants}
    assert len(true) == len(constants)
    for phi, enclosure in found.constants.items():
        assert enclosure.is_finite() and enclosure.overlaps(acb(true[phi]))
    for n in indices(found.start):
        error = found.terms(range(n, n + 1))[0] - sum(c * phi.value(n) for phi, c in true.items())
        decay = (arb(n) / found.start) ** (found.floor - found.leader.exponent.ball.real)
        assert abs(error) < found.error * abs(found.leader.scale(n)) * decay


@pytest.mark.parametrize("name", CRUDE)
def test_each_intermediate_bound_holds(name):
    def at(bound, n):
        return bound.value * (arb(n) / found.start) ** bound.exponent * (1 + arb(2) ** -80)

    def coordinates(n):
        scaled = acb_mat([[phi.value(n + i) / phi.scale(n) for phi in solutions] for i in range(order)])
        column = scaled.solve(acb_mat([[value] for value in found.terms(range(n, n + order))]))
        return [column[j, 0] / phi.scale(n) for j, phi in enumerate(solutions)]

    found = analyse(CRUDE[name]()[0])
    solutions, order, operator = found.solutions, len(found.solutions), integral(found.node.recurrence().operator)
    for n in indices(found.start):
        for phi in solutions:
            size = abs(phi.scale(n))
            assert abs(phi.scale(n) / phi.scale(n + 1)) < at(phi.decay, n)
            for i in range(order + 1):
                assert abs(phi.value(n + i)) / size < at(phi.majorant(i, fmpq(1, found.start)) * phi.growth**i, n)
            residual = sum(p(n) * phi.value(n + i) for i, p in enumerate(operator))
            assert abs(residual) / size < at(phi.residual(operator), n)
        now, following = coordinates(n), coordinates(n + 1)
        total = sum(abs(c * phi.scale(n)) for c, phi in zip(now, solutions, strict=True))
        for old, new, phi in zip(now, following, solutions, strict=True):
            assert abs((new - old) * phi.scale(n + 1)) < at(found.coupling, n) * total


def slow_walks():
    """`walks` divided by 10^(9n), with tiny solutions, so that no factor of the bound (2) is near 1."""
    d, analysed = walks(4, 60, 1)
    d.nodes[0]["coefficients"][2] = f"{10**18}*n + {2 * 10**18}"
    for solution in analysed["families"]:
        for entry in (solution["rate"], *solution["series"][0]):
            entry[0] = str(fmpq(entry[0]) / 10**9)
    return d, analysed


@pytest.mark.parametrize("subject", [slow_walks, lambda: harmonic(7, 120, 1), lambda: involutions(3000, "1/4")])
@pytest.mark.parametrize("factor", [1, 10**3, 10**40])
def test_the_coupling_bounds_every_entry_far_out(subject, factor):
    draft, analysed = subject()
    found = analyse((draft, {**analysed, "precision": 3000}))
    n, operator = fmpz(factor * found.start), integral(found.node.recurrence().operator)
    with ctx.workprec(3000):
        scaled = acb_mat([[phi.value(n + i) / phi.scale(n + 1) for phi in found.solutions] for i in (1, 2)])
        inverse, bound = scaled.inv(), found.coupling.value * arb(factor) ** found.coupling.exponent
        for phi in found.solutions:
            residual = sum(p(n) * phi.value(n + i) for i, p in enumerate(operator)) / (operator[2](n) * phi.scale(n))
            assert abs(inverse[0, 1] * residual) < bound and abs(inverse[1, 1] * residual) < bound


def test_the_enclosure_of_a_constant_is_tight():
    (enclosure,) = analyse(catalan(20, 1000, 3)).constants.values()
    assert enclosure.rad() < 1e-40 and enclosure.overlaps(acb(1 / arb.pi().sqrt()))


def test_the_statement_has_the_kept_terms_the_root_and_the_enclosed_term():
    at = {"index": "200", "ball": {"re": "2.805712e41", "im": "0", "rad": "1e35"}}
    golden = {**term(0, "", 1, 0, GOLDEN), "constant": {"re": "0.447214", "im": "0", "rad": "1e-6"}}
    assert statement(expansion(*fibonacci(), [golden], 5, "1e-10", at=at)) == (
        "abs(fibonacci(n) - C*w^n) <= 1e-10*abs(w^n*n^(-5)) for all n >= 100\n"
        "and fibonacci(200) lies in 2.805712e41 +/- 1e35\n"
        f"where C lies in 0.447214 +/- 1e-6\nwhere w = 1/2 + 1/2*sqrt(5){NOTE}"
    )


def test_logarithms_and_stretched_exponentials_are_printed():
    terms = [term(1, "1e-6", 2), term(arb.const_euler(), "1e-6", 2, 1)]
    first = "abs(harmonic(n) - (C1*(log(n) + 1/2*n^(-1)) + C2)) <= 0.09*abs(n^(-2)) for all n >= 200\n"
    assert statement(expansion(*harmonic(), terms, 2, "0.09")).startswith(first)
    text = statement(expansion(*involutions(3000, "1/2"), [term(0.55, "0.5", 1)], 1, "100"))
    assert text.startswith("abs(a(n) - C*(n/e)^(1/2*n)*exp(n^(1/2))) <= 100*abs((n/e)^(1/2*n)*exp(n^(1/2))*n^(-1/2))")
    assert "\nwhere a(n + 2) - a(n + 1) - (n + 1)*a(n) = 0 for n >= 0; a(0) = 1; a(1) = 1\n" in text


def test_a_name_of_the_certificate_is_not_reused():
    certificate = expansion(*powers({2: 1}), [term(1, "1e-6", 1)], 1, "1")
    certificate["nodes"][0]["name"] = "C"
    assert statement(certificate).startswith("abs(C(n) - C_*2^n)")


def test_a_huge_index_and_one_below_the_start():
    at = {"index": str(10**30), "ball": ball(arb.fac(arb(10**30)), "1e29565705518096748172348871081088")}
    certificate = expansion(*stirling(), [term((2 * arb.pi()).sqrt(), "1e-6", 3)], 3, "0.01", at=at)
    assert f"and {10**30}! lies in 6.2231123230425" in statement(certificate)
    assert "and catalan(5) lies in 42" in statement(catalan_expansion(at={"index": "5", "ball": ball(42, "0")}))


def test_an_odd_huge_index_keeps_the_sign_of_a_negative_rate():
    n = 10**25 + 1
    at = {"index": str(n), "ball": ball(-(arb(2) ** fmpz(n)), "1e3010299956639811952137370")}
    assert " lies in -" in statement(expansion(*powers({-2: 1}), [term(1, "1e-6", 1)], 5, "1e-9", at=at))


@pytest.mark.parametrize("with_factorial", [False, True])
def test_a_constant_is_shown_to_vanish(with_factorial):
    value = (2 * arb.pi()).sqrt() if with_factorial else 1
    certificate = expansion(*hidden_pole(0, with_factorial), [term(value, "1e-6", 1)], 1, "1")
    assert "*2^n" in statement(certificate) and "vanishes for 1" in verified(certificate).method


def test_equal_moduli_in_a_field_are_found_exactly():
    d = Draft()
    node = d.recurrence(["-2", "0", "0", "1"], {0: "3", 1: "0", 2: "0"})
    analysed = analysis(node, 200, [family([0, 1], 0, [1], 40, field=[-2, 0, 0, 1])], 3)
    roots = [root([-2, 0, 0, 1], *place) for place in (("1.3", "0"), ("-0.6", "1"), ("-0.6", "-1"))]
    text = statement(expansion(d, analysed, [term(1, "1e-9", 1, 0, w) for w in roots], 3, "1e-9"))
    assert text.startswith("abs(a(n) - (C1*w1^n + C2*w2^n + C3*w3^n))")


def test_numbers_closer_than_the_precision_are_told_apart():
    def square_root(value):
        return Number(fmpq_poly([-value, 0, 1]), lambda: acb(value).sqrt())

    comparer, two, more = Comparer(Budget(1)), square_root(fmpq(2)), square_root(2 + fmpq(1, 2**500))
    assert two.ball.overlaps(more.ball) and not comparer.equal(two, more)
    assert [comparer.order(two, more), comparer.order(more, two, by_modulus=True)] == [-1, 1]
    assert comparer.order(two, square_root(fmpq(-2)), by_modulus=True) == 0


def test_a_confirmation_shows_its_tolerances_and_its_scale():
    assert statement(comparison(catalan(), True, monomial(ROOT_OF_PI, 4, -1.5)), "confirmed") == (
        "catalan(n) = c1*4^n*n^(-3/2) + o(abs(4^n*n^(-3/2))) as n -> oo\nwhere c1 is within 1e-6 of Pi^(-1/2)"
    )


def test_a_refutation_shows_the_true_leading_term():
    first, named, second, _ = statement(comparison(catalan(), False, monomial(ROOT_OF_PI, 4, -0.5)), "refuted").split(
        "\n"
    )
    assert first == "catalan(n) ~ c1*4^n*n^(-1/2) is false for every choice of the numbers below"
    assert named == "where c1 is within 1e-6 of Pi^(-1/2)"
    assert second.startswith("and in fact catalan(n) = (0.5641895835") and "*4^n*n^(-3/2) + o(" in second


def power_of(base):
    return lambda d: d.named("geometric", str(base))


def test_an_inequality_and_its_refutation():
    def right(d):
        return d.multiply(d.in_n("1000"), d.named("geometric", "-2"))

    arguments = power_of(3), right, ["-6", "-1", "1"], [family(rate, 0, [1], 30) for rate in (3, -2)]
    assert statement(inequality(*arguments, 17)) == "3^n > 1000*(-2)^n for all n >= 17"
    assert statement(inequality(*arguments, 15, strict=False, index=16), "refuted") == (
        "3^n >= 1000*(-2)^n is false at n = 16: from n = 15 on it first fails there,"
        " with the values 43046721 and 65536000"
    )


def test_an_exact_certificate_loads_no_asymptotic_rule(tmp_path):
    _, exact = run_alone(tmp_path / "exact", cassini())
    process, asymptotic = run_alone(tmp_path / "asymptotic", catalan_expansion())
    rules = {"numberfield", "families", "solutions", "casoratian", "analysis", "growth_text", "asymptotics"}
    others = {"zeros", "monomials", "comparison", "inequality"}
    assert process.returncode == 0 and rules <= set(asymptotic) and others.isdisjoint(asymptotic)
    assert (rules | others).isdisjoint(exact)
