"""Polynomials in n and in its integer parts (spec/indices.md, Index expressions)."""

from __future__ import annotations

from functools import reduce
from typing import Any, NamedTuple

from flint import fmpq

from ..kernel.graph import Graph
from ..kernel.ring import ZERO, Fraction, Ring, Scalar
from ..kernel.statement import Index, Printer, Text, call, divide, multiply
from ..kernel.stops import require
from ..kernel.syntax import Fields, Line, choice, typed


class Rounding(NamedTuple):
    name: str
    argument: list[Term]


class Term(NamedTuple):
    """An element of K[n] times a product of integer parts. An index expression is a list of these, for their sum."""

    coefficient: Fraction
    roundings: list[Rounding]


def read_expression(value: Any, graph: Graph) -> list[Term]:
    return [read_term(item, graph) for item in typed(value, list)]


def read_term(value: Any, graph: Graph) -> Term:
    fields = Fields(value)
    term = Term(fields.get("coefficient", graph.quotient, "sequence"), fields.each("roundings", read_rounding, graph))
    fields.finish()
    return term


def read_rounding(value: Any, graph: Graph) -> Rounding:
    fields = Fields(value)
    name, argument = fields.get("name", choice, ("floor", "ceiling")), fields.get("argument", read_expression, graph)
    fields.finish()
    return Rounding(name, argument)


def on_class(ring: Ring, expression: list[Term], residues: Line) -> Fraction:
    """The polynomial in q that equals the expression at n = residues(q), for every integer q."""
    total = ring.lift(0)
    for coefficient, roundings in expression:
        value = coefficient.at_line(*residues)
        for name, argument in roundings:
            value *= rounded(name, on_class(ring, argument, residues))
        total += value
    return total


def rounded(name: str, argument: Fraction) -> Fraction:
    """If p has integer coefficients and c is rational, floor(p(q) + c) = p(q) + floor(c). So it is for the ceiling."""
    for degree, c in argument.coefficients.items():
        require(isinstance(c, fmpq), f"the argument of {name} has a parameter")
        require(degree == 0 or fmpq(c).q == 1, f"{name} is no polynomial on a residue class")
    constant = fmpq(argument.coefficients.get(0, ZERO))
    return argument - constant + fmpq(constant.floor() if name == "floor" else constant.ceil())


def require_linear(expression: list[Term]) -> None:
    """Each term is a·n + b, or a scalar times one integer part."""
    for coefficient, roundings in expression:
        require(max(coefficient.coefficients, default=0) + len(roundings) <= 1, "an index is not linear")


def rounding_text(printer: Printer, rounding: Rounding, at: Index) -> Text:
    require(rounding.name not in printer.graph.names, f"the statement needs the name {rounding.name}")
    return call(rounding.name, expression_text(printer, rounding.argument, at))


def expression_text(printer: Printer, expression: list[Term], at: Index) -> Text:
    """The expression with `at` in place of n."""
    return printer.linear([term_text(printer, term, at) for term in expression], printer.index(at))


def term_text(printer: Printer, term: Term, at: Index) -> tuple[Scalar, Text]:
    """A coefficient and what it multiplies. A denominator comes last, as in floor(n/2)/3."""
    if not term.roundings:
        return term.coefficient, Text("1")
    ring = printer.graph.ring
    above, below = Fraction(ring, term.coefficient.numerator), Fraction(ring, term.coefficient.denominator)
    roundings = reduce(multiply, [rounding_text(printer, rounding, at) for rounding in term.roundings])
    return above, divide(roundings, printer.quotient(below))


def plane_text(printer: Printer, expression: list[Term], slope: int, at: Index, k: Text) -> Text:
    """The expression plus slope·k, which stands before the constant."""
    if not slope:
        return expression_text(printer, expression, at)
    moving, constant = [], ZERO
    for coefficient, roundings in expression:
        fixed = ZERO if roundings else coefficient.at(0)
        moving.append(term_text(printer, Term(coefficient - fixed, roundings), at))
        constant += fixed
    return printer.linear([*moving, (slope, k), (constant, Text("1"))], printer.index(at))


def as_index(printer: Printer, expression: list[Term], at: Index) -> Index:
    """A linear expression as a linear form, in which the text of each integer part serves as a name."""
    index: dict[str, Scalar] = {}
    for coefficient, roundings in expression:
        unit = rounding_text(printer, roundings[0], at).string if roundings else "1"
        for degree, c in coefficient.coefficients.items():
            for name, weight in at.items() if degree else [(unit, 1)]:
                index[name] = index.get(name, ZERO) + c * weight
    return index
