"""The claim `truncated_power` (spec/powers.md, Rational coefficients)."""

from flint import fmpq

from ..kernel.budget import Budget
from ..kernel.graph import Graph
from ..kernel.statement import Printer, Theorem, power
from ..kernel.stops import require
from ..kernel.syntax import Fields, integer
from . import costs
from .truncated_series import multiply_add, polynomial, rational_scalar, series_text, times


def require_power(budget: Budget, base: list[fmpq], exponent: fmpq, values: list[fmpq]) -> None:
    """Conditions 1 to 5, in order. Modulo z^m, f^e is the only solution of f·g′ = e·f′·g with its constant term."""
    p, q, m = int(exponent.p), int(exponent.q), len(values)
    require(base and base[0] != 0, "the base does not start with a non-zero coefficient")
    require(m <= len(base) or p == 0, "the base does not determine so many coefficients")
    f0, g0 = base[0], values[0]
    require(q == 1 or (f0 > 0 and g0 > 0), "a root needs positive leading coefficients")
    costs.leading_powers(budget, f0, g0, exponent)
    require(g0**q == f0**p, "the leading coefficient is wrong")
    f, g = polynomial(budget, base), polynomial(budget, values)
    right = times(budget, f.derivative() * exponent, g, m - 1)
    difference = multiply_add(budget, f, g.derivative(), -right, m - 1)
    require(difference == 0, "f g' = e f' g fails")


def check_truncated_power(graph: Graph, fields: Fields) -> Theorem:
    """The power e of every series that starts with `base` starts with `values` (spec/powers.md, `truncated_power`).

    The power of z^v·f is z^(ve)·f^e. Without values, a product of e multiples of z^v is a multiple of z^(ve).
    """
    base, values = fields.each("base", rational_scalar, graph), fields.each("values", rational_scalar, graph)
    valuation, first = fields.get("base_from", integer), fields.get("from", integer)
    exponent = fields.get("exponent", rational_scalar, graph)
    require(first == valuation * exponent, "the power starts elsewhere")
    if values:
        require_power(graph.budget, base, exponent, values)
    else:
        require(not base and exponent.q == 1 and exponent > 0, "without values, only O(z^v)^k for k = 1, 2, ...")
    printer = Printer(graph)
    left = power(series_text(printer, base, valuation), printer.quotient(exponent))
    statement = f"{left} = {series_text(printer, values, first)} as series in {printer.z} at 0"
    data = fields.as_written("base", "base_from", "exponent", "from", "values")
    return Theorem("proved", statement, "leading term and f g' = e f' g checked", data)
