"""Points of the complex plane, paths, and the bounds of definite integrals."""

import math
from collections.abc import Iterable, Mapping, Set
from functools import partial
from itertools import islice

from flint import ctx, fmpq

from certdf import limits
from certdf.algebra import numbers
from certdf.algebra.numbers import Formula, Gaussian, Number, apply, rational
from certdf.algebra.ratio import VARIABLE
from certdf.errors import InputError
from certdf.holonomic.expressions.nodes import Node
from certdf.language import error_at, is_sympy, tree, undecided_at
from certdf.language.traversal import bound_variable, children, free_names
from certdf.language.tree import Call, Expression
from certdf.language.vocabulary import CONSTANTS
from certdf.translation.expressions import check_name, scope_for
from certdf.translation.scope import located
from certdf.translation.sources import Source, clauses_of, expression_of, list_of
from certdf.translation.subexpressions import polynomial
from certdf.translation.variables import with_arguments

VERTICES = limits.Limit("the number of vertices of a path", 1000)


def read_point(source: Source) -> Number:
    """A float or a complex stands for the decimal that is printed for it, unless that drops digits which it has."""
    if is_sympy(source):
        return read_number(expression_of(source))
    if hasattr(source, "_mpf_"):
        return Gaussian(_mpmath_part(source))
    if hasattr(source, "_mpc_"):
        return Gaussian(_mpmath_part(source.real), _mpmath_part(source.imag))
    if isinstance(source, float | complex):
        if not (math.isfinite(source.real) and math.isfinite(source.imag)):
            raise InputError(f"{source} is not a point")
        source = f"({float(source.real)!r}) + ({float(source.imag)!r})*I"
    return read_number(expression_of(source))


def _mpmath_part(number: Source) -> fmpq:
    if callable(number):
        raise InputError("a constant of mpmath is only an approximation; write it as text, such as 'Pi'")
    negative, mantissa, exponent, _ = number._mpf_
    if not mantissa and exponent:
        raise InputError(f"{number} is not a point")
    limits.BITS.check(abs(exponent))
    if type(number)(str(number)) == number and isinstance(printed := read_point(str(number)), Gaussian):
        return printed.re
    return (-1) ** negative * int(mantissa) * fmpq(2) ** int(exponent)


def read_path(source: Source) -> list[Number]:
    if isinstance(source, Set | Mapping) or getattr(source, "is_FiniteSet", False):
        raise InputError("the vertices of a path have an order; give them as a list")
    if source is not None and not isinstance(source, str):
        vertices = list(islice(source, VERTICES.most + 1)) if _is_list(source) else [source]
        VERTICES.check(len(vertices))
        return [read_point(vertex) for vertex in vertices]
    trees = list_of(source)
    VERTICES.check(len(trees))
    return [read_number(vertex) for vertex in trees]


def _is_list(source: Source) -> bool:
    return (isinstance(source, Iterable) or hasattr(source, "__getitem__")) and not isinstance(source, bytes)


def read_definite_integral(source: Source, names: Mapping[str, Node]) -> tuple[Node, str, Number, Number] | None:
    """The integrand, its variable and the bounds, if the source is `integral(f, z, a, b)` with constant bounds."""
    clauses = clauses_of(source, names) if isinstance(source, str) or is_sympy(source) else ()
    match [side for clause in clauses for side in clause.sides]:
        case [Call("integral", (integrand, _, lower, upper)) as call] if _is_number(lower) and _is_number(upper):
            letter = bound_variable(call) or "z"
            check_name(letter, call.arguments[1])
            node = scope_for("series", letter, names).node(with_arguments(integrand, names, "series", letter))
            return node, letter, read_number(lower), read_number(upper)
    return None


def _is_number(part: Expression) -> bool:
    if isinstance(part, tree.Name):
        return part.name in CONSTANTS
    return (isinstance(part, Call) and part.name == "root") or all(map(_is_number, children(part)))


def read_number(part: Expression) -> Number:
    match part:
        case tree.Number(value):
            return Gaussian(value)
        case tree.Name("I"):
            return Gaussian(fmpq(0), fmpq(1))
        case tree.Name("Pi" | "e" as name):
            return Formula(name)
        case tree.Name("oo"):
            raise undecided_at(part, "points at infinity are not supported")
        case tree.Name(name):
            raise error_at(part, f"a point must be a number, and {name} is none" + "; write I" * (name in "ij"))
        case tree.Add(operands) | tree.Multiply(operands):
            return _fold("add" if isinstance(part, tree.Add) else "multiply", part, list(map(read_number, operands)))
        case Call("root", (equation, guess)):
            return _root(equation, read_number(guess))
    name, arguments = _operation(part)
    with located(part):
        return _plainest(apply(name, *arguments))


def _operation(part: Expression) -> tuple[str, list[Number]]:
    match part:
        case tree.Negate(operand):
            return "negate", [read_number(operand)]
        case tree.Divide(numerator, denominator):
            return "divide", [read_number(numerator), read_number(denominator)]
        case tree.Power(base, exponent):
            return "power", [read_number(base), read_number(exponent)]
        case Call("sqrt", (argument,)):
            return "power", [read_number(argument), rational(fmpq(1, 2))]
        case Call(name, (argument,)) if name in numbers.FUNCTIONS:
            return name, [read_number(argument)]
    raise undecided_at(
        part, "a point is built from numbers, I, Pi, e, radicals, root(p, near) and elementary functions"
    )


def _fold(name: str, place: Expression, values: list[Number]) -> Number:
    """Halving keeps a long sum shallow."""
    if len(values) == 1:
        return values[0]
    halves = map(partial(_fold, name, place), (values[: len(values) // 2], values[len(values) // 2 :]))
    with located(place):
        return _plainest(apply(name, *halves))


def _plainest(number: Number) -> Number:
    """log(1) or 0*Pi as the rational that it is. A path could not otherwise be seen to meet a singular point there."""
    if isinstance(number, Formula):
        with ctx.workprec(64):
            ball = number.ball()
        if ball.is_finite() and ball.is_exact():
            return Gaussian(ball.real.fmpq(), ball.imag.fmpq())
    return number


def _root(equation: Expression, guess: Number) -> Number:
    letters = free_names(equation)
    value = polynomial(equation, scope_for("series", min(letters), {})) if len(letters) == 1 else None
    if value is None or value.names() != {VARIABLE}:
        raise error_at(equation, "root takes a polynomial in one variable with rational coefficients")
    limits.ORDER.check(value.degree())
    with located(equation):
        return numbers.nearest_root(value.univariate(), guess)
