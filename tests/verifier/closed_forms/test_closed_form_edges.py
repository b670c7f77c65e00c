"""Claims about closed forms that only one part of one condition stops, their true neighbours, and their statements."""

import json
from copy import deepcopy
from dataclasses import dataclass, field
from types import SimpleNamespace

import mpmath
import pytest
from flint import acb, arb, fmpq, fmpq_poly
from handwritten import Draft, stopped, verified
from handwritten_expansions import monomial, near
from handwritten_routes import apply, oracle_precision, root  # noqa: F401
from test_asymptotic_edges import objects
from test_closed_form_claims import about, saddle
from test_closed_form_lemmas import admitted, written_point

from certdf.verifier import BeyondLimit, Rejection
from certdf.verifier.asymptotic.monomials import claimed_term
from certdf.verifier.asymptotic.number_names import NumberNames
from certdf.verifier.closed_forms.admissible import Derivation, pole
from certdf.verifier.closed_forms.singular_comparison import Comparison
from certdf.verifier.kernel.budget import Budget
from certdf.verifier.kernel.graph import Graph
from certdf.verifier.kernel.syntax import Fields
from certdf.verifier.numerical.constants import Constants


def ball(re, rad="1e-6"):
    return {"re": re, "im": "0", "rad": rad}


def size(exponent, log=0):
    return {"exponent": str(exponent), "log": str(log)}


def at_a_half(exponent, kind, egf=False, **keys):
    """A claim about (1 - 2z)^exponent."""
    d = Draft()
    series, points = d.raised(d.in_z("-2*z + 1"), exponent), [written_point("1/2")]
    analysis = {"series": series, "egf": egf, "radius": "3/4", "length": 2, "precision": 30, "points": points}
    return d.claiming(kind, analysis=analysis, **keys)


def expansion(exponent, terms, error, egf=False):
    terms = [{**size(*place), "constant": ball(c)} for c, *place in terms]
    return at_a_half(exponent, "singular_expansion", egf, shares=[{"rate": ball("2"), "terms": terms, "error": error}])


ROOT = [("0.5641896", "-1/2"), ("-0.0705237", "-3/2")]


def test_the_statement_of_an_expansion():
    assert verified(expansion("-1/2", ROOT, size("-5/2", 2), egf=True)).statement.split("\n")[:2] == [
        "n!*coefficient((1 - 2*z)^(-1/2), z, n) = n!*((0.5641896 +/- 1e-6)*w1^n*n^(-1/2)"
        " + (-0.0705237 +/- 1e-6)*w1^n*n^(-3/2) + O(abs(w1)^n*n^(-5/2)*log(n)^2)) as n -> oo",
        "where w1 = 2 +/- 1e-6",
    ]
    statement = verified(expansion("-1", [("1", 0), ("0", 5)], None)).statement
    assert " = (1 +/- 1e-6)*w1^n + (0 +/- 1e-6)*w1^n*n^5 + O((4/3)^n) as" in statement
    assert verified(expansion("-1/2", ROOT, size("-5/2"))) and verified(expansion("-1/2", ROOT[:1], size("-3/2")))


def with_analysis(certificate, **changes):
    certificate["claim"]["analysis"].update(changes)
    return certificate


def confirmed(egf=False):
    formula = [monomial(near(1), 2, factorial=int(egf))]
    return at_a_half("-1", "singular_comparison", egf, holds=True, formula=formula)


def test_the_statement_of_a_comparison():
    assert " = c1*2^n + o(abs(2)^n) as n -> oo\nwhere c1 is within 1e-6 of 1" in verified(confirmed()).statement
    assert " = c1*n!*2^n + o(n!*abs(2)^n) as" in verified(confirmed(egf=True)).statement
    refuted = at_a_half("-1", "singular_comparison", holds=False, formula=[monomial(1, 3)])
    assert verified(refuted).statement.endswith(" ~ 3^n is false")


def with_shares(count):
    certificate = expansion("-1", [("1", 0)], None)
    certificate["claim"]["shares"] *= count
    return certificate


@pytest.mark.parametrize(
    ("certificate", "reason"),
    [
        (expansion("-1/2", ROOT, size("-3/2")), "below the error"),
        (expansion("-1/2", ROOT[1:], size("-5/2")), "left out"),
        (expansion("-1", [("1", 0), ("1", 1)], None), "a constant"),
        (with_shares(2), "one for each point"),
        (with_analysis(with_shares(0), points=[]), "points is empty"),
        (with_analysis(with_shares(1), length=1), "less than 2"),
        (with_analysis(with_shares(1), points=[written_point("1/2", node=0, near=["0.5"])]), "two parts"),
        ({**with_shares(1), "index": "abs"}, "needs the names"),
        (at_a_half("-1", "singular_comparison", holds=False, formula=[]), "formula is empty"),
    ],
)
def test_a_forged_claim(certificate, reason):
    stopped(certificate, reason)


@pytest.mark.parametrize(
    ("certificate", "limit"),
    [
        (with_analysis(with_shares(1), length=81), "length of a local expansion"),
        (with_analysis(with_shares(1), points=[written_point("1/2")] * 65), "number of singular points"),
        (at_a_half("-1", "singular_comparison", holds=True, formula=[monomial(1)] * 501), "terms of a formula"),
        (about("exp(exp(z) - 1)", saddle(21)), "number of corrections"),
    ],
)
def test_a_claim_past_a_limit(certificate, limit):
    stopped(certificate, limit, BeyondLimit)


@dataclass(eq=False)
class Share:
    """A singular point with its rate, its coefficients by exponent, and the exponent of its error."""

    rate: object
    monomials: dict = field(default_factory=dict)
    error: object = None
    circle: object = None

    def __post_init__(self):
        self.place = 1 / fmpq(self.rate) if isinstance(self.rate, int) else 1 / acb(self.rate)
        self.circle = self.circle or (abs(self.rate) if isinstance(self.rate, int) else self)
        self.rate, self.error = acb(self.rate), None if self.error is None else (fmpq(self.error), fmpq(0))
        self.monomials = {(fmpq(exponent), fmpq(0)): acb(c) for exponent, c in self.monomials.items()}


def outcomes(points, formula, egf):
    """What stops a confirmation, and what stops a refutation."""
    reader = Constants(admitted(lambda _: None))
    circles = SimpleNamespace(are_tied=lambda one, other: one.circle == other.circle)
    for verdict in (Comparison.confirm, Comparison.refute):
        try:
            terms = [claimed_term(t, reader, NumberNames(reader.printer)) for t in formula]
            verdict(Comparison(SimpleNamespace(points=points, egf=egf), terms, circles))
            yield "passes"
        except Rejection as error:
            yield str(error)


def term(c, rate=2, exponent=0, **keys):
    return monomial(c if isinstance(c, dict) else near(c), rate, exponent, **keys)


UNSURE, ABOUT_TWO = arb(0, 1e-20), arb(2, 1e-20)
TWO, PAIR = [Share(2, {0: 3, -1: 5}, -2)], [Share(2, {0: 3}), Share(-2, {0: 5})]
NO_POINT, WRONG, AGREES = "no singular point", "not within its tolerance", "not shown to disagree"


@pytest.mark.parametrize(
    ("points", "formula", "confirmation", "refutation"),
    [
        (TWO, [term(3)], "passes", AGREES),
        (TWO, [term(3), term(5, 2, -1)], "passes", AGREES),
        (TWO, [term(3), term(0, 2, -0.5)], "passes", AGREES),
        (TWO, [term(4)], WRONG, "passes"),
        (TWO, [term(2)], WRONG, "passes"),
        (TWO, [term(3), term(6, 2, -1)], WRONG, "passes"),
        (TWO, [term(3), term(1, 2, -0.5)], WRONG, "passes"),
        (TWO, [term(3), term(0, 2, -1.5)], "leaves out a term", "passes"),
        (TWO, [term(3), term(5, 2, -1), term(1, 2, -2)], WRONG, AGREES),
        (TWO, [term(3), term(5, 2, -1), term(0, 2, -2)], "error is not smaller", AGREES),
        (TWO, [term(3), term(5, 2, -1), term(1, 2, near(-1.99, "0.02"))], NO_POINT, AGREES),
        (TWO, [term(3), term(5, 2, -1), term(1, 2, near(-2, "1e-9"))], NO_POINT, AGREES),
        (TWO, [term(3), term(0, -2, near(-1, "1e-9"))], NO_POINT, AGREES),
        (TWO, [term(3), term(0, -2, near(-1.01, "0.02"))], NO_POINT, AGREES),
        (TWO, [term(3), term(0, -2, near(-1.03, "0.02"))], NO_POINT, "passes"),
        (TWO, [term(3), term(0, -2, -1)], NO_POINT, "passes"),
        (TWO, [term(3), term(0, -2, -1, log=1)], NO_POINT, AGREES),
        (TWO, [term(3), term(0, -2, root([-1, 0, 2], "-0.7"))], NO_POINT, AGREES),
        (TWO, [term(3), term(0, 2, root([-1, 0, 2], "-0.7"))], NO_POINT, AGREES),
        (TWO, [term(3), term(5, 2, -1), term(1, 2, root([-5, 0, 1], "-2"))], NO_POINT, AGREES),
        ([Share(2, {0: 3}, "-1/3")], [term(3), term(1, 2, near("-1/3", "1e-9"))], NO_POINT, AGREES),
        ([Share(2, {"1/3": 3})], [term(3, 2, "1/3")], "passes", AGREES),
        ([*TWO, Share(-2, {0: 5, -1: 7})], [term(3), term(5, -2), term(5, 2, -1)], "leaves out a term", "passes"),
        ([*TWO, Share(1, {9: 1}, 8)], [term(4)], WRONG, "passes"),
        (TWO, [term(3, log=1)], WRONG, "passes"),
        (TWO, [term(3, 3)], NO_POINT, "passes"),
        (TWO, [term(3, 1)], NO_POINT, "passes"),
        (TWO, [term(3, near(2.5, "0.6"))], "passes", AGREES),
        (TWO, [term(3, apply("add", 1, 1))], NO_POINT, AGREES),
        (TWO, [term(3, power=-1)], NO_POINT, "passes"),
        (TWO, [term(3, stretch={"1/2": 1})], NO_POINT, "passes"),
        (TWO, [term(3, 2, -(2**41))], "exponent is too large", "exponent is too large"),
        (TWO, [term(near(0, "4"))], "differ from 0", "may cancel"),
        (TWO, [term(3), term(1, 5), term(-1, 5)], NO_POINT, AGREES),
        (TWO, [term(3, 2, near(0), factorial=1)], "two sizes", "two sizes"),
        (PAIR, [term(3), term(5, -2)], "passes", AGREES),
        (PAIR, [term(3)], "leaves out a point", "passes"),
        ([*PAIR, Share(3), Share(1, {9: 1}, 8)], [term(3), term(5, -2)], "passes", AGREES),
        ([*PAIR, Share(3), Share(1, {}, 8)], [term(3)], "leaves out a point", "passes"),
        ([*PAIR, Share(1, {0: 1})], [term(3), term(5, -2), term(1, 1)], "two levels", "passes"),
        ([*TWO, Share(-2, {}, -5)], [term(4)], WRONG, "differ from 0"),
        ([*TWO, Share(3, {}, -5)], [term(3)], "leaves out a point", "differ from 0"),
        ([*TWO, Share(-2, {0: UNSURE})], [term(3)], "leaves out a point", AGREES),
        ([*TWO, Share(3, {0: UNSURE})], [term(3), term(0, -2, -1)], NO_POINT, AGREES),
        ([*TWO, Share(-2, {1: 1}, 0)], [term(4), term(1, -2, 1)], WRONG, AGREES),
        ([*TWO, Share(-2, {1: 1}, 0)], [term(1, -2, 1), term(0, 2, -1)], WRONG, AGREES),
        ([Share(ABOUT_TWO, {0: 3})], [term(3)], NO_POINT, AGREES),
        ([Share(ABOUT_TWO, {0: 3}), Share(-2, {0: 5})], [term(3, near(2))], "leaves out a point", AGREES),
        ([Share(2, {0: UNSURE})], [term(3)], WRONG, "differ from 0"),
        ([Share(2, {0: 0.5})], [term(3)], WRONG, "passes"),
        ([Share(2, {0: 0})], [term(3)], WRONG, "differ from 0"),
    ],
)
def test_a_comparison(points, formula, confirmation, refutation):
    confirming, refuting = outcomes(points, formula, False)
    assert confirmation in confirming and refutation in refuting


@pytest.mark.parametrize(
    ("formula", "confirmation", "refutation"),
    [
        ([term(3, factorial=1), term(5, 2, -1, factorial=1)], "passes", AGREES),
        ([term(7.519885, 2, 0.5, power=1)], "passes", AGREES),
        ([term(3, 2, 0.5, power=1)], WRONG, "passes"),
        ([term(3)], NO_POINT, "passes"),
        ([term(3, factorial=1), term(0, -2, -0.75, factorial=1)], NO_POINT, AGREES),
        ([term(3, factorial=1), term(0, -2, -1, factorial=1)], NO_POINT, "passes"),
        ([term(3, factorial=1), term(12.533141, 2, -0.5, power=1)], "two sizes", "two sizes"),
    ],
)
def test_a_comparison_of_an_exponential_generating_function(formula, confirmation, refutation):
    confirming, refuting = outcomes(TWO, formula, True)
    assert confirmation in confirming and refutation in refuting


def radius_of(text):
    certificate = about(text, saddle())
    graph = Graph(Fields(certificate), Budget(1))
    graph.admit(len(graph.entries))
    return Derivation().admissible(graph.nodes[certificate["claim"]["series"]])


@pytest.mark.parametrize(
    ("text", "radius"),
    [
        ("exp(z/2)/3 + 1", None),
        ("exp(z)^2 - 5*exp(3*z/2)", None),
        ("(1 + exp(z))^2 - exp(2*z)", None),
        ("(cosh(z) + sinh(z))/(-2) + exp(z)", None),
        ("sinh(z)*exp(z)", None),
        ("exp(z^4 + z^3 - z^2)", None),
        ("exp(z^2/3 + z/2)", None),
        ("exp(exp(z) - 1)^2/(1/2) + z", None),
        ("exp(exp(z) - 1)^1*(z/2 - 1)", None),
        ("exp(exp(z) + exp(z + z^2) - 2 + z)", None),
        ("exp(2*exp(2*z) - exp(z) - 1)", None),
        ("exp(z/(1 - 3*z))*(1 - 2*z)", "1/3"),
        ("exp((4*z - z^2)/(8*(2 - z)^2))", 2),
        ("exp(z/(1 - z))*exp((3*z - 3*z^2 + z^3)/(1 - z)^3)", 1),
    ],
)
def test_the_radius_of_an_admissible_function(text, radius):
    assert radius_of(text) == (radius and fmpq(radius))


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("exp(-z)", "no single positive"),
        ("exp(z)/(-2)", "no single positive"),
        ("exp(2*z) + exp(z) + exp(-2*z)", "no single positive"),
        ("(1 - z/2)*exp(z)", "no single positive"),
        ("cosh(z)*exp(z) - exp(2*z)/2", "no single positive"),
        ("sinh(z)*exp(-z)*exp(-z)", "no single positive"),
        ("exp(z^4 - z^3 + z)", "change their sign"),
        ("exp(z^6 - z^4 + z^3)", "change their sign"),
        ("exp(z^3 - z^2/2 + z)", "change their sign"),
        ("exp(-z^2/2 + z)", "change their sign"),
        ("exp(exp(z) - 1)^0", "no closure theorem"),
        ("exp(exp(z) - 1)/(-1/2)", "no closure theorem"),
        ("exp(z)/(1 + z)", "no closure theorem"),
        ("0*exp(exp(z) - 1)", "not positive far out"),
        ("exp(exp(z) - 1) + exp(z + z^2)", "no closure theorem"),
        ("sin(exp(z) - 1)", "no closure theorem"),
        ("sin(z)", "no closure theorem"),
        ("exp((3*z - z^2)/(2 - 3*z + z^2))", "one pole"),
        ("exp(z/(1 - z)^2)", "one pole"),
        ("cosh(z + z^2)", "no closure theorem"),
        ("exp(exp(z) + exp(z/(1 - z)) - 2)", "different radii"),
        ("exp(exp(z)*z/(1 - z))", "no closure theorem"),
        ("exp((3*z^2 - z)/(1 - z)^2)", "one pole"),
        ("exp(z/(-1 - 2*z))", "one pole"),
        ("exp(z/(1 + z^2))", "one pole"),
        ("exp(z/(1 - z)^200)", "no closure theorem"),
        ("exp(z/(2^200 - z))", "too large"),
        ("(exp(z) + 1)^30", "too large"),
        ("(2^20001 + z)*exp(z)", "too large"),
    ],
)
def test_a_function_that_is_not_admissible(text, reason):
    with pytest.raises(Rejection, match=reason):
        radius_of(text)


def test_the_exponential_of_a_constant_is_not_admissible():
    with pytest.raises(Rejection, match="periodic"):
        Derivation().exponent(admitted(lambda d: d.in_z("0")).nodes[0])
    with pytest.raises(Rejection, match="one pole"):
        pole(fmpq_poly([1, -1]), fmpq_poly([1, -1]))


def test_the_method_names_the_theorems():
    method = verified(about("exp(exp(z) - 1)", saddle())).method
    assert method == "Hayman's theorem, by: a dominant exponential, exp of an admissible function"


def saddle_value(corrections, egf, **changes):
    """For f = exp(3·exp(2z) - 3) at the index 50, with the root and the formula from mpmath."""
    with mpmath.workdps(40):
        count = 50 + (corrections is not None)
        r = mpmath.lambertw(mpmath.mpf(count) / 3) / 2
        h = [
            3 * mpmath.exp(2 * r) * (2 * r) ** j / mpmath.fac(j) + (j and count * (-1) ** j / mpmath.mpf(j))
            for j in range(7)
        ]
        first = 3 * h[4] / (4 * h[2] ** 2) - 15 * h[3] ** 2 / (16 * h[2] ** 3)
        second = -15 * h[6] / (8 * h[2] ** 3) + 105 * (h[4] ** 2 + 2 * h[3] * h[5]) / (32 * h[2] ** 4)
        second += -945 * h[3] ** 2 * h[4] / (64 * h[2] ** 5) + 10395 * h[3] ** 4 / (1536 * h[2] ** 6)
        series = sum([1, first, second][: 1 + (corrections or 0)])
        value = mpmath.exp(h[0] - 3) / (2 * r**50 * mpmath.sqrt(mpmath.pi * h[2])) * series * mpmath.fac(50) ** egf
        r, value, radius = (mpmath.nstr(x, 30).replace("e+", "e") for x in (r, value, value / 10**15))
    at = {"index": "50", "precision": 80, "saddle": r, "root": ball(r, "1e-23"), "value": ball(value, radius)}
    return about("exp(3*exp(2*z) - 3)", {**saddle(corrections), "egf": egf, "at": at | changes})


@pytest.mark.parametrize(("corrections", "egf"), [(None, False), (0, False), (1, True), (2, False)])
def test_the_value_of_a_saddle_point_formula(corrections, egf):
    lines = verified(saddle_value(corrections, egf)).statement.split("\nwhere ")
    series = {None: "o(1)", 0: "o(h(2)^(0))", 1: "T(1) + o(h(2)^(-1))", 2: "T(1) + T(2) + o(h(2)^(-2))"}[corrections]
    scale, count = (
        "n!*" * egf,
        "n, which is lambertw(1/3*n)" if corrections is None else "n + 1, which is lambertw(1/3*n + 1/3)",
    )
    assert lines[0] == f"{scale}coefficient(f(z), z, n) = {scale}f(r)/(2*r^n*sqrt(Pi*h(2)))*(1 + {series}) as n -> oo"
    assert lines[2] == f"r is the largest real root of r*f'(r)/f(r) = {count}/2"
    assert len(lines) == 4 + bool(corrections) and "\nand at n = 50 the equation has a root" in lines[-1]


@pytest.mark.parametrize("text", ["exp(exp(2*z) + exp(z) - 2)", "exp(z*exp(z))", "exp(exp(z) - 1 + z)", "exp(z)"])
def test_other_saddle_points_are_no_values_of_lamberts_function(text):
    assert "lambertw" not in verified(about(text, saddle())).statement


@pytest.mark.parametrize(
    ("text", "index", "hint", "precision"),
    [
        ("exp(z)", "4", "2.6", 1),
        ("exp(z)", "4", "8.1", 1),
        ("exp(z)", "4", "8", 1),
        ("exp(z)", "3", "2", 1),
        ("exp(z + z^2)", "1", "-1", 20),
        ("exp(z + 6*z^2)", "1", "-0.33", 4),
        ("exp(z/(1 - z))*(10000 + z^4)", "2", "9.7", 4),
    ],
)
def test_a_hint_that_is_near_no_root_between_0_and_the_radius(text, index, hint, precision):
    wide = ball("0", "1e9")
    at = {"index": index, "precision": precision, "saddle": hint, "root": wide, "value": wide}
    stopped(about(text, {**saddle(), "at": at}), "not shown to be near a root")


@pytest.mark.parametrize("end", ["0.49951", "0.50049"])
def test_the_ball_for_the_root_holds_both_ends_of_the_interval(end):
    at = {"index": "2", "precision": 10, "saddle": "0.5", "root": ball("0.5", "0.0005"), "value": ball("0", "1e9")}
    assert verified(about("exp(z/(1 - z))", {**saddle(), "at": at})).verdict == "proved"
    stopped(about("exp(z/(1 - z))", {**saddle(), "at": at | {"root": ball(end, "0.0001")}}), "the saddle point")


def test_the_header_and_the_keys_of_a_saddle_point():
    stopped({**about("exp(z)", saddle()), "parameters": ["x"]}, "names used")
    stopped(about("exp(exp(z) - 1)", saddle(-1)), "less than 0")


@pytest.mark.parametrize(
    "make", [lambda: expansion("-1/2", ROOT, size("-5/2")), lambda: saddle_value(None, False)], ids=["points", "saddle"]
)
def test_an_unknown_key_anywhere(make):
    certificate = json.loads(json.dumps(make()))
    for position in {tuple(keys): i for i, keys in enumerate(objects(certificate["claim"]))}.values():
        forged = deepcopy(certificate)
        list(objects(forged["claim"]))[position]["assuming"] = "nothing"
        stopped(forged, "the key 'assuming' is not known")
