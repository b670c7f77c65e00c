"""Points of the complex plane, paths, and the bounds of definite integrals."""

import math
from collections.abc import Iterable, Mapping, Set
from itertools import islice

from flint import fmpq

from certdf import limits
from certdf.algebra.numbers import Gaussian, Number
from certdf.errors import InputError
from certdf.holonomic.expressions.nodes import Node
from certdf.language import is_sympy
from certdf.language.traversal import bound_variable
from certdf.language.tree import Call
from certdf.translation.expressions import check_name, scope_for
from certdf.translation.numbers import is_number, read_number
from certdf.translation.sources import Source, clauses_of, expression_of, list_of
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
        case [Call("integral", (integrand, _, lower, upper)) as call] if is_number(lower) and is_number(upper):
            letter = bound_variable(call) or "z"
            check_name(letter, call.arguments[1])
            node = scope_for("series", letter, names).node(with_arguments(integrand, names, "series", letter))
            return node, letter, read_number(lower), read_number(upper)
    return None
