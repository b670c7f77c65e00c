"""Forged certificates about closed forms: one for each side condition of spec/closed-forms.md."""

import copy
import json
from functools import cache

import pytest
from flint import acb, ctx, fmpq

import certdf
from certdf.verifier import Rejection, check
from certdf.verifier.closed_forms.local_model import SlitDisk
from certdf.verifier.kernel.budget import Budget


@cache
def _made(text, claim=None, order=3, at=None):
    result = certdf.audit(text, claim) if claim else certdf.asymptotics(text, order, at=at)
    return json.loads(result.certificate.text)


def made(*arguments, **options):
    return copy.deepcopy(_made(*arguments, **options))


def rejected(certificate, reason):
    with pytest.raises(Rejection, match=reason):
        check(json.dumps(certificate))


def about(text, claim):
    """The claim, moved to another function."""
    certificate = json.loads(certdf.series(text).terms(1).certificate.text)
    claim.get("analysis", claim)["series"] = certificate["claim"]["node"]
    return {**certificate, "steps": [], "generators": 0, "claim": claim}


def pole_at(place, radius, constant="1", length=8):
    point = {"node": None, "re": place, "im": "0", "times_pi": False, "near": []}
    analysis = {"egf": False, "radius": radius, "length": length, "precision": 80, "points": [point]}
    wide = {"re": constant, "im": "0", "rad": "1e9"}
    share = {"rate": wide, "terms": [{"exponent": "0", "log": "0", "constant": wide}], "error": None}
    return {"kind": "singular_expansion", "analysis": analysis, "shares": [share]}


def test_the_handwritten_claim_is_accepted():
    assert check(json.dumps(about("exp(sin(z))/(1-z)", pole_at("1", "3/2")))).verdict == "proved"


@pytest.mark.parametrize(
    "text",
    [
        "1/(1-z)/(2-exp(z))",  # a nearer pole
        "1/(1-z)/(1+2*z^2)",  # a nearer complex one
        "sqrt(1+4*z^2)/(1-z)",  # a nearer branch point
        "1/(1-z)/(1+z)",  # another on the circle
        "1/(1-z)/(7-5*z)",  # one between the point and the radius
        "1/(1-z)/(1000-1001*z)",  # one that would hide in a large local disk
        "1/(1-z)/(1-1000*z)",  # or in the origin's
        "log(exp(4*z))/(1-z)",  # the principal logarithm jumps, and is the wrong branch beyond
    ],
)
def test_a_singularity_or_a_cut_is_left_out(text):
    rejected(about(text, pole_at("1", "3/2")), "not shown to be analytic")


def test_a_wrong_branch_at_the_point():
    """The root is 1 - 2z, so the residue has the other sign than the principal root gives."""
    rejected(about("sqrt((1-2*z)^2)/(1-z)", pole_at("1", "3/2")), "not shown to be analytic")


def test_a_gap_in_the_covering():
    """A branch point's cut must end inside its own disk, so a second point further out is not covered."""
    certificate = about("sqrt(1-z)/(5+4*z)", pole_at("1", "3/2"))
    claim = certificate["claim"]
    claim["analysis"]["points"].append({**claim["analysis"]["points"][0], "re": "-5/4"})
    rejected(certificate, "not inside the disk")


@pytest.mark.parametrize(
    ("text", "claim", "reason"),
    [
        ("1/(1-z)", pole_at("1", "1"), "not inside the disk"),
        ("1/(1-z)", pole_at("1", "-2"), "not inside the disk"),
        ("1/(1-z)", pole_at("0", "2"), "may be 0"),
        ("1/(1-z)^2", pole_at("1", "2"), "left out"),
        ("exp(z)/(1-z)^9", pole_at("1", "2", length=3), "too short"),
        ("1/sqrt(1-z)", pole_at("1", "2"), "smaller than the one proved"),
        ("exp(z/(1-z))", pole_at("1", "2"), "no rational multiple"),
        ("log(log(1/(1-z))/z)", pole_at("1", "2"), "logarithm of a logarithm"),
        ("1/(1-z)^201", pole_at("1", "2"), "too high an order"),
        ("log(1-z)^201", pole_at("1", "2"), "too high"),
        ("(1-z)*log(1-z)^201", pole_at("1", "2"), "logarithm is too high"),
        ("exp(z + 1/(1+z)/(1-z)^3 - 1/(1+z)/(1-z)^3)", pole_at("1", "2", length=2), "too short"),
        ("besselj(0, z)/(1-z)", pole_at("1", "2"), "no function node"),
    ],
)
def test_conditions_on_points(text, claim, reason):
    rejected(about(text, claim), reason)


def test_a_pole_exactly_on_the_edge_of_the_disk():
    """Its share is not O((3/4)^n). At this precision, 4/3 rounds down by more than the size of the smallest square."""
    claim = pole_at(f"1/{2**60}", "4/3")
    claim["analysis"]["precision"] = 1
    claim["shares"][0]["rate"] = {"re": str(2**60), "im": "0", "rad": "1"}
    assert check(json.dumps(about("1/(1-2^60*z) + 1/(5-3*z)^2", claim))).verdict == "proved"
    rejected(about("1/(1-2^60*z) + 1/(4-3*z)^2", claim), "not shown to be analytic")


def test_a_pole_of_a_high_order_needs_few_squares():
    method = check(json.dumps(made("1/(2-exp(z))^10"))).method
    assert int(method.split("; ")[1].split()[0]) < 1000


def test_a_point_counted_twice():
    claim = pole_at("1", "2")
    claim["analysis"]["points"] *= 2
    rejected(about("1/(1-z)", claim), "not apart")


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (lambda claim: claim["analysis"]["points"][0].update(near=["0.6931", "0"]), "near a simple root"),
        (lambda claim: claim["analysis"]["points"][0].update(re="1/1000"), "near a simple root"),
        (lambda claim: claim["shares"][0]["rate"].update(re="1.4426950408"), "a rate"),
        (lambda claim: claim["shares"][0]["terms"][0]["constant"].update(re="-0.3321"), "a constant"),
        (lambda claim: claim["shares"][0]["terms"].pop(1), "left out"),
        (lambda claim: claim["shares"][0]["terms"].append(claim["shares"][0]["terms"][0]), "repeated"),
        (lambda claim: claim["shares"][0]["error"].update(exponent="-100"), "smaller than the one proved"),
        (lambda claim: claim["shares"].clear(), "one for each point"),
    ],
)
def test_a_changed_expansion(change, reason):
    certificate = made("sqrt(2-exp(z))")
    change(certificate["claim"])
    rejected(certificate, reason)


EVEN = "1/cos(z)", "a(n) ~ (1+(-1)^n)*(2/Pi)^(n+1)"
ROUNDS = "(1-z)^(-z)", "a(n) ~ 1 - 1/n"


def number(value, within="0"):
    return {"value": {"op": "rational", "re": value, "im": "0"}, "within": within}


@pytest.mark.parametrize(
    ("source", "change", "reason"),
    [
        (EVEN, lambda formula: formula.pop(), "leaves out a point"),
        (EVEN, lambda formula: formula.append(formula[0]), "repeated"),
        (EVEN, lambda formula: formula[0].update(constant=number("2/3", "0.01")), "not within its tolerance"),
        (EVEN, lambda formula: formula[0].update(rate=number("2/3", "0.01")), "no singular point"),
        (EVEN, lambda formula: formula[0].update(power="1"), "no singular point"),
        (EVEN, lambda formula: [term["constant"].update(within="5") for term in formula], "differ from 0"),
        (ROUNDS, lambda formula: formula.pop(0), "leaves out a term"),
        (ROUNDS, lambda formula: formula[0].update(rate=number("2")), "no singular point"),
        (ROUNDS, lambda f: f[1].update(exponent=number("-90"), constant=number("0", "1")), "error is not smaller"),
        (ROUNDS, lambda formula: formula[0].update(factorial="1", power="-1"), "two sizes"),
    ],
)
def test_a_false_confirmation(source, change, reason):
    certificate = made(*source)
    change(certificate["claim"]["formula"])
    rejected(certificate, reason)


@pytest.mark.parametrize("source", [EVEN, ROUNDS, ("tan(z) + 1/cos(z)", "a(n) ~ 2*(2/Pi)^(n+1)")])
def test_a_true_claim_is_not_refuted(source):
    certificate = made(*source)
    certificate["claim"]["holds"] = False
    rejected(certificate, "not shown to disagree")


def test_terms_that_cancel_refute_nothing():
    certificate = made(*ROUNDS)
    first = certificate["claim"]["formula"][0]
    halves = [{**first, "constant": number("1/2")}] * 2
    certificate["claim"].update(holds=False, formula=halves)
    rejected(certificate, "may cancel")


def test_a_term_of_a_higher_level_cannot_widen_the_error():
    certificate = made(*ROUNDS)
    claim = certificate["claim"]
    claim["analysis"]["points"].append(pole_at("1/10", "2")["analysis"]["points"][0])
    claim["formula"].append({**claim["formula"][0], "rate": number("10"), "constant": number("1/1000", "0.002")})
    rejected(certificate, "two levels")


def test_a_root_at_one_index_is_not_called_the_largest():
    statement = check(json.dumps(made("exp(z^4+z^3-30*z^2+40*z)", at=1))).statement
    assert "r = 0.026" in statement and "not shown to be the largest" in statement


def test_a_slightly_farther_pole_is_not_missing():
    """Its rate is smaller by less than the balls can tell, so the claim a(n) ~ 1 is true."""
    claim = pole_at("1", "3/2")
    points = claim["analysis"]["points"]
    points.append({**points[0], "re": f"-{10**90 + 1}/{10**90}"})
    term = {**made(*ROUNDS)["claim"]["formula"][0], "constant": number("1")}
    claim = {"kind": "singular_comparison", "analysis": claim["analysis"], "formula": [term], "holds": False}
    rejected(about("1/(1-z) + 1/(1 + 1/10^90 + z)", claim), "not shown to disagree")


def test_an_equal_step_does_not_put_two_points_on_one_circle():
    """g = z + z^2/10^90 is 1 a little nearer than it is -1. The step gives it the form z*y, as if it were linear."""
    big = 10**90
    nodes = [
        {"op": "polynomial", "kind": "series", "value": f"(z^2 + {big}*z)/({big})"},
        {"op": "differential", "name": "y", "coefficients": ["-1", f"z + {big}"], "right": None, "initial": ["1"]},
        {"op": "polynomial", "kind": "series", "value": "z"},
        {"op": "multiply", "left": 2, "right": 1},
        {"op": "polynomial", "kind": "series", "value": "1"},
        {"op": "power", "base": 0, "exponent": 2},
        {"op": "negate", "operand": 5},
        {"op": "add", "terms": [4, 6]},
        {"op": "divide", "numerator": 4, "denominator": 7, "valuation": 0},
    ]
    operator = [f"-2*z - {big}", f"z^2 + {big}*z"]
    step = {"rule": "equal", "left": 0, "right": 3, "from": None, "operator": operator, "checked": []}
    analysis = {**pole_at("1", "3/2")["analysis"], "series": 8}
    analysis["points"] = [{**analysis["points"][0], "node": 0, "re": w, "near": [w, "0"]} for w in ("1", "-1")]
    term = {**made(*ROUNDS)["claim"]["formula"][0], "constant": number("1/2", "0.01"), "rate": number("1", "0.01")}
    claim = {"kind": "singular_comparison", "analysis": analysis, "formula": [term], "holds": False}
    certificate = {**made(*ROUNDS), "generators": 1, "nodes": nodes, "steps": [step], "claim": claim}
    rejected(certificate, "not shown to disagree")


def test_a_refutation_needs_a_constant_that_is_not_zero():
    """The two poles cancel, but balls cannot show it."""
    claim = pole_at("1", "3/2")
    formula = made(*ROUNDS)["claim"]["formula"][:1]
    claim = {"kind": "singular_comparison", "analysis": claim["analysis"], "formula": formula, "holds": False}
    rejected(about("(exp(z)*exp(-z) - 1)/(1-z)", claim), "differ from 0")


@pytest.mark.parametrize(
    ("source", "header", "reason"),
    [
        (("sqrt(2-exp(z))",), {"parameters": ["x"]}, "no parameters"),
        (("sqrt(2-exp(z))",), {"index": "w1"}, "needs the names"),
        (ROUNDS, {"index": "o"}, "needs the names"),
        (("exp(exp(z)-1)",), {"index": "r"}, "names used"),
    ],
)
def test_names_that_would_change_the_statement(source, header, reason):
    rejected({**made(*source), **header}, reason)


def test_flint_series_take_no_parameters():
    rejected({**json.loads(certdf.series("tan(z)").terms(30).certificate.text), "parameters": ["x"]}, "no parameters")


def test_a_hint_without_a_node():
    claim = pole_at("1", "2")
    claim["analysis"]["points"][0]["near"] = ["1", "0"]
    rejected(about("1/(1-z)", claim), "two parts")


def saddle(corrections=None):
    return {"kind": "saddle", "egf": False, "corrections": corrections, "at": None}


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("exp(z^2)", "periodic"),
        ("exp(exp(z^2)-1)", "periodic"),
        ("exp(z^2-z)", "change their sign"),
        ("exp(z-z^2)", "change their sign"),
        ("cosh(z)", "no single positive"),
        ("exp(z)+exp(-2*z)", "no single positive"),
        ("exp(1-exp(z))", "no single positive"),
        ("1+z", "no single positive"),
        ("(1-z)*exp(exp(z)-1)", "not positive far out"),
        ("(1-z)*exp(z/(1-z))", "not positive far out"),
        ("exp(z)*exp(z/(1-z))", "different radii"),
        ("exp(z/(z-1))", "one pole"),
        ("exp(z/(1+z))", "one pole"),
        ("exp(z/(1-z^2))", "one pole"),
        ("exp(z/(2-3*z+z^2))", "one pole"),
        ("exp(z^2/(1-z))", "one pole"),
        ("exp(z/(z^10000 - 2^5000*z^9999 + 1))", "pole of an exponent is too large"),
        ("exp(exp(z)-1) - exp(exp(z)-1)", "no closure theorem"),
        ("exp(exp(z)-1)/(1-z)", "no closure theorem"),
    ],
)
def test_a_function_that_is_not_admissible(text, reason):
    rejected(about(text, saddle()), reason)


def test_an_equal_step_does_not_hide_the_degree_of_a_polynomial():
    """The step gives z - z^2 the form z*y, of degree 1 in z, and exp(z) is admissible."""
    certificate = about("exp(z-z^2)", saddle())
    nodes, size = certificate["nodes"], len(certificate["nodes"])
    nodes += [
        {"op": "differential", "name": "y", "coefficients": ["1", "-z + 1"], "right": None, "initial": ["1"]},
        {"op": "polynomial", "kind": "series", "value": "z"},
        {"op": "multiply", "left": size + 1, "right": size},
    ]
    sides = {"left": nodes[size - 1]["argument"], "right": size + 2, "from": None}
    step = {"rule": "equal", **sides, "operator": ["2*z - 1", "-z^2 + z"], "checked": []}
    rejected({**certificate, "generators": 1, "steps": [step]}, "change their sign")


@pytest.mark.parametrize(("text", "reason"), [("exp(z)", "no single positive"), ("z*exp(z)", "need an exponential")])
def test_corrections_need_the_exponential_of_an_admissible_function(text, reason):
    assert check(json.dumps(about(text, saddle()))).verdict == "proved"
    rejected(about(text, saddle(1)), reason)


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (lambda at: at.update(index="101"), "near a root"),
        (lambda at: at["root"].update(re="3.39"), "the saddle point"),
        (lambda at: at["value"].update(re="5.1e-43"), "the formula"),
    ],
)
def test_a_changed_value(change, reason):
    certificate = made("exp(exp(z)-1)", at=100)
    change(certificate["claim"]["at"])
    rejected(certificate, reason)


@pytest.mark.parametrize("length", [2, 3, 5])
@pytest.mark.parametrize("operation", ["power", "log", "exp", "cos", "nested"])
def test_the_rest_of_a_model_bounds_the_true_error(operation, length):
    def both(algebra, x):
        if operation == "nested":
            logarithm = algebra.log(algebra.power(x + algebra.constant(fmpq(-2)), fmpq(-1)))
            return algebra.power(logarithm + x, fmpq(1, 2))
        if operation == "power":
            return algebra.power(x, fmpq(-5, 2))
        return algebra.log(x) if operation == "log" else algebra.entire(operation, x)

    class Values:
        constant = staticmethod(acb)
        log = staticmethod(acb.log)
        power = staticmethod(lambda x, exponent: x ** acb(exponent))
        entire = staticmethod(lambda name, x: getattr(x, name)())

    with ctx.workprec(200):
        disk = SlitDisk([((fmpq(0), fmpq(0)), fmpq(2)), ((fmpq(1), fmpq(0)), fmpq(3))], 6, length, Budget(1), None)
        model = both(disk, disk.z)
        ((order, size),) = model.rest
        for t in (acb(0, turn).exp() / far for turn in (-3.1, -1, 0, 2, 3.1) for far in (64.01, 500, 10**6)):
            monomial = lambda key, t=t: t ** acb(key[0]) * (-t.log()) ** acb(-key[1])  # noqa: E731
            error = both(Values, 2 + 3 * t) - sum(c * monomial(key) for key, c in model.terms)
            assert abs(error) < size * abs(monomial(order))
