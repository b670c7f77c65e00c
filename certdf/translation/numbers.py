"""Reading an expression tree as an exact number."""

from functools import partial

from certdf.algebra.folds import balanced
from certdf.algebra.numbers import FUNCTIONS, HALF, NAMED, Gaussian, Number
from certdf.algebra.numbers.arithmetic import apply, plainest
from certdf.algebra.numbers.roots import nearest_root
from certdf.language import error_at, tree, undecided_at
from certdf.language.traversal import children
from certdf.language.tree import Call, Expression
from certdf.language.vocabulary import CONSTANTS
from certdf.translation.expressions import scope_for
from certdf.translation.formulas.constants import root_polynomial
from certdf.translation.scope import located


def is_number(part: Expression) -> bool:
    if isinstance(part, tree.Name):
        return part.name in CONSTANTS
    return (isinstance(part, Call) and part.name == "root") or all(map(is_number, children(part)))


def read_number(part: Expression) -> Number:
    match part:
        case tree.Number(value):
            return Gaussian(value)
        case tree.Name(name) if name in NAMED:
            return NAMED[name]
        case tree.Name("oo"):
            raise undecided_at(part, "points at infinity are not supported")
        case tree.Name(name):
            raise error_at(part, f"a point must be a number, and {name} is none" + "; write I" * (name in "ij"))
        case tree.Add(operands) | tree.Multiply(operands):
            combine = partial(_applied, "add" if isinstance(part, tree.Add) else "multiply", part)
            return balanced(combine, list(map(read_number, operands)))
        case Call("root", (equation, guess)):
            return _root(equation, read_number(guess))
        case tree.Negate(operand):
            return _applied("negate", part, read_number(operand))
        case tree.Divide(numerator, denominator):
            return _applied("divide", part, read_number(numerator), read_number(denominator))
        case tree.Power(base, exponent):
            return _applied("power", part, read_number(base), read_number(exponent))
        case Call("sqrt", (argument,)):
            return _applied("power", part, read_number(argument), HALF)
        case Call(name, (argument,)) if name in FUNCTIONS:
            return _applied(name, part, read_number(argument))
    raise undecided_at(
        part, "a point is built from numbers, I, Pi, e, radicals, root(p, near) and elementary functions"
    )


def _applied(name: str, place: Expression, *arguments: Number) -> Number:
    with located(place):
        return plainest(apply(name, *arguments))


def _root(equation: Expression, guess: Number) -> Number:
    polynomial = root_polynomial(equation, scope_for("series", None, {}))
    with located(equation):
        return nearest_root(polynomial, guess)
