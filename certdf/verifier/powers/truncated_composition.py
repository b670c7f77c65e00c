"""The claim `truncated_composition` (spec/powers.md, Rational coefficients)."""

from math import isqrt

from flint import fmpq, fmpq_poly

from ..kernel.budget import Budget
from ..kernel.graph import Graph
from ..kernel.statement import Printer, Theorem
from ..kernel.stops import require
from ..kernel.syntax import Fields
from . import costs
from .truncated_series import multiply_add, polynomial, rational_scalar, series_text, times


def first_power(coefficients: list[fmpq]) -> int:
    """The least i ≥ 1 whose coefficient is not known to be 0."""
    return next((i for i in range(1, len(coefficients)) if coefficients[i] != 0), len(coefficients))


def composed(budget: Budget, outer: list[fmpq], g: fmpq_poly, length: int) -> fmpq_poly:
    """f(g) modulo z^length, by Horner's rule in g^b, with the lower powers of g from a table."""
    b = isqrt(len(outer))
    powers = [fmpq_poly(1)]
    for _ in range(b):
        highest = times(budget, g, powers[-1], length)
        costs.table_of_powers(budget, b, length, highest)
        powers.append(highest)
    result = fmpq_poly()
    for start in reversed(range(0, len(outer), b)):
        result = times(budget, powers[b], result, length)
        for i, c in enumerate(outer[start : start + b]):
            result = multiply_add(budget, fmpq_poly([c]), powers[i], result, length)
    return result


def require_composition(budget: Budget, outer: list[fmpq], inner: list[fmpq], values: list[fmpq]) -> None:
    """Conditions 1 to 3, in order. The O-term of f enters f(g) at z^(vN), and that of g at z^(M + (r − 1)v)."""
    require(inner[0] == 0, "the constant term of the inner series is not 0")
    v, r, m = first_power(inner), first_power(outer), len(values)
    determined = min(v * len(outer), len(inner) + (r - 1) * v)
    require(m <= determined, "so many coefficients are not determined")
    g, h = polynomial(budget, inner), polynomial(budget, values)
    require(composed(budget, outer, g, m) == h, "the composition has other coefficients")


def check_truncated_composition(graph: Graph, fields: Fields) -> Theorem:
    """F(G) starts with `values` if F starts with `outer` and G with `inner` (spec/powers.md, `truncated_composition`).

    So far, F(G) is the composition of the two polynomials.
    """
    outer, inner, values = (fields.each(key, rational_scalar, graph, least=1) for key in ("outer", "inner", "values"))
    require_composition(graph.budget, outer, inner, values)
    printer = Printer(graph)
    left = f"subs({series_text(printer, outer)}, {printer.z}, {series_text(printer, inner)})"
    statement = f"{left} = {series_text(printer, values)} as series in {printer.z} at 0"
    data = fields.as_written("outer", "inner", "values")
    return Theorem("proved", statement, "composition recomputed by Horner's rule", data)
