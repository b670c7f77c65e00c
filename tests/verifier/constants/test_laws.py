"""Each law with a true use, which must prove its equation, and with each condition broken."""

import pytest
from handwritten import stopped, verified
from handwritten_constants import ConstantDraft

I = ("power", "-1", "radical", (), None, ["1/2"])  # noqa: E741
ROOT_OF_PI = ("power", "Pi", "radical", (), None, ["1/2"])
LOG_2 = ("log", "2")
QUARTER = [("cos", "(Pi)/(4)", "turn", (), "2*z^2 - 1"), ("sin", "(Pi)/(4)", "turn", (), "z - c0")]
SIXTH = ("sin", "(Pi)/(6)", "turn", (), "2*z - 1")
DOUBLING = [ROOT_OF_PI, LOG_2, ("exp", "2*x*c1 - c1"), ("Gamma", "x"), ("Gamma", "(2*x + 1)/(2)")]


def arc(name, radicand):
    return [I, (name, "x"), ("power", radicand, "radical", (), None, ["1/2"])]


def draft(constants):
    d = ConstantDraft("Pi", "x")
    for constant in constants:
        d.constant(*constant)
    return d


@pytest.mark.parametrize(
    ("constants", "left", "right"),
    [
        ([("erf", "x"), ("erf", "x", "same", ["c0"])], "c1", "c0"),
        ([("power", "x", "radical", (), None, ["1/3"])], "c0^3", "x"),
        ([I, ("exp", "(2*c0*Pi)/(3)", "turn")], "c1^3", "1"),
        ([I, ("exp", "(c0*Pi)/(3)", "turn")], "c1^3", "-1"),
        ([("cos", "(Pi)/(3)", "turn", (), "2*z - 1")], "c0", "1/2"),
        ([("cos", "Pi", "turn", (), "z + 1")], "c0", "-1"),
        ([SIXTH], "c0", "1/2"),
        ([("exp", "x"), ("exp", "1"), ("exp", "2*x - 3", "product", [(2, "c0"), (-3, "c1")])], "c2*c1^3", "c0^2"),
        ([LOG_2, ("exp", "3*c0", "power", ["c0"])], "c1", "8"),
        ([LOG_2, ("log", "3"), ("log", "4/3", "sum", [(2, "c0"), (-1, "c1")])], "c2", "2*c0 - c1"),
        ([("exp", "2"), ("log", "c0", "inverse", ["c0"])], "c1", "2"),
        ([*QUARTER, ("atan", "1", "inverse", ["c1"])], "4*c2", "Pi"),
        ([SIXTH, ("asin", "1/2", "inverse", ["c0"])], "6*c1", "Pi"),
        ([*arc("asin", "1 - x^2"), ("exp", "c0*c1", "arc", ["c1"])], "c3", "c0*x + c2"),
        ([*arc("atan", "1 + x^2"), ("exp", "c0*c1", "arc", ["c1"])], "c3*c2", "c0*x + 1"),
        ([*arc("asinh", "1 + x^2"), ("exp", "(-3*c1)/(2)", "arc", ["c1"])], "c3^2", "4*c2*x^2 + c2 - 4*x^3 - 3*x"),
        ([*arc("atanh", "1 - x^2"), ("exp", "2*c1", "arc", ["c1"])], "c3 - c3*x", "x + 1"),
        ([("cos", "x"), ("sin", "x", "pythagoras")], "c0^2 + c1^2", "1"),
        ([I, ("exp", "c0*x"), ("cos", "x", "euler"), ("sin", "x", "euler")], "c2 + c0*c3", "c1"),
        ([("exp", "x"), ("cosh", "x", "euler"), ("sinh", "x", "euler")], "c1 + c2", "c0"),
        ([("Gamma", "x"), ("Gamma", "x + 2", "shift", ["c0"])], "c1", "c0*x^2 + c0*x"),
        ([("Gamma", "x"), ("Gamma", "x - 1", "shift", ["c0"])], "c1*x - c1", "c0"),
        ([ROOT_OF_PI, ("Gamma", "5/2", "half")], "4*c1", "3*c0"),
        ([("sin", "Pi*x"), ("Gamma", "x"), ("Gamma", "-x + 2", "reflection", ["c1"])], "c0*c1*c2", "Pi - Pi*x"),
        ([*DOUBLING, ("Gamma", "2*x + 1", "duplication", ["c3"])], "c5*c0", "2*x*c2*c3*c4"),
        ([("atan", "x"), ("atan", "-x", "odd", ["c0"])], "c1", "-c0"),
        ([("asin", "x"), ("acos", "x", "complement")], "2*c0 + 2*c1", "Pi"),
        ([("erf", "x"), ("erfc", "x", "complement")], "c0 + c1", "1"),
    ],
)
def test_a_law_proves_its_equation(constants, left, right):
    assert verified(draft(constants).equates(left, right)).verdict == "proved"
    stopped(draft(constants).equates(left, f"{right} + 1" if "/" not in right else "1"), "does not annihilate")


@pytest.mark.parametrize(
    ("constants", "reason"),
    [
        ([("exp", "1", "radical")], "not one of this function"),
        ([("cos", "x"), ("cos", "x", "pythagoras")], "not one of this function"),
        ([("cos", "x"), ("cos", "-x", "odd", ["c0"])], "not one of this function"),
        ([("exp", "1", "guess")], "is not known"),
        ([("erf", "x"), ("erf", "1", "same", ["c0"])], "arguments differ"),
        ([("erfi", "x"), ("erf", "x", "same", ["c0"])], "only values of erf"),
        ([("besselj", "1", None, (), None, ["0"]), ("besselj", "1", "same", ["c0"], None, ["1"])], "arguments differ"),
        (
            [("hypergeom", "1/2", None, (), None, ["3"], []), ("hypergeom", "1/2", "same", ["c0"], None, [], ["3"])],
            "arguments differ",
        ),
        ([("erf", "x"), ("erf", "x", "same", [(2, "c0")])], "with weight 1"),
        ([("erf", "x"), ("erf", "x", "same", ["c0", "c0"])], "uses one constant"),
        ([("erf", "x", "same", ["c0"])], "no earlier constant"),
        ([("exp", "0", "product")], "uses no constant"),
        ([I, ("exp", "Pi", "turn")], "is not rational"),
        ([("exp", "Pi", "turn")], "not among the constants"),
        ([("cos", "1", "turn")], "is not rational"),
        ([("exp", "x"), ("exp", "3*x", "product", [(2, "c0")])], "do not add up"),
        ([("sin", "x"), ("exp", "2*x", "product", [(2, "c0")])], "only values of exp"),
        ([LOG_2, ("exp", "x*c0", "power", ["c0"])], "is not rational"),
        ([("sin", "2"), ("exp", "c0", "power", ["c0"])], "only values of log"),
        ([LOG_2, ("log", "5", "sum", [(2, "c0")])], "do not multiply out"),
        ([("log", "-2"), ("log", "4", "sum", [(2, "c0")])], "another branch"),
        ([("exp", "2"), ("log", "7", "inverse", ["c0"])], "not the value of the inverse"),
        ([I, ("exp", "7*c0"), ("log", "c1", "inverse", ["c1"])], "another branch"),
        ([("cos", "3"), ("sin", "3"), ("atan", "(c1)/(c0)", "inverse", ["c1"])], "another branch"),
        ([("sin", "8/5"), ("asin", "c0", "inverse", ["c0"])], "another branch"),
        ([("sin", "-8/5"), ("asin", "c0", "inverse", ["c0"])], "another branch"),
        ([*QUARTER, ("atan", "c1", "inverse", ["c1"])], "not the value of the inverse"),
        ([*arc("acos", "1 - x^2"), ("exp", "c0*c1", "arc", ["c1"])], "uses no arc"),
        ([*arc("asin", "1 - x^2"), ("sin", "c0*c1", "arc", ["c1"])], "not one of this function"),
        ([*arc("asin", "1 - x^2"), ("exp", "c0*c1", "arc", [(2, "c1")])], "with weight 1"),
        ([*arc("asin", "1 - x^2"), ("exp", "c1", "arc", ["c1"])], "is not rational"),
        ([*arc("asinh", "1 + x^2"), ("exp", "c0*c1", "arc", ["c1"])], "is not rational"),
        ([*arc("atan", "1 - x^2"), ("exp", "c0*c1", "arc", ["c1"])], "not among the constants"),
        ([("cos", "2*x"), ("sin", "x", "pythagoras")], "not among the constants"),
        ([I, ("exp", "x"), ("cos", "x", "euler")], "not among the constants"),
        ([("Gamma", "x"), ("Gamma", "(2*x + 1)/(2)", "shift", ["c0"])], "is not an integer"),
        ([ROOT_OF_PI, ("Gamma", "1/3", "half")], "is not an integer"),
        ([("sin", "Pi*x"), ("Gamma", "x"), ("Gamma", "x + 1", "reflection", ["c1"])], "is not rational"),
        ([*DOUBLING, ("Gamma", "3*x", "duplication", ["c3"])], "is not rational"),
        ([("atan", "x"), ("atan", "x", "odd", ["c0"])], "not opposite"),
        ([("asin", "-x"), ("acos", "x", "complement")], "not among the constants"),
    ],
)
def test_a_law_whose_condition_fails(constants, reason):
    stopped(draft(constants).equates("0", "0"), reason)


def test_a_divisor_of_a_law_that_is_zero():
    constants = [("sin", "Pi", "turn", (), "z"), ("Gamma", "1"), ("Gamma", "1", "reflection", ["c1"])]
    stopped(draft(constants).equates("0", "0"), "denominator is zero")
