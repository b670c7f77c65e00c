"""The claims `truncated_power` and `truncated_composition` (spec/powers.md, Rational coefficients)."""

from math import isqrt

from flint import fmpq, fmpq_poly, fmpz, fmpz_poly

from ..kernel.budget import POLYNOMIAL, TERMS, WORK, Budget
from ..kernel.graph import Graph
from ..kernel.polynomials import quotient
from ..kernel.statement import Printer, Text, Theorem, add, call, monomial, power
from ..kernel.stops import require
from ..kernel.syntax import Fields, integer


def height(f: fmpq_poly) -> int:
    return max(f.numer().height_bits(), f.denom().bit_length())


def polynomial(budget: Budget, coefficients: list[fmpq]) -> fmpq_poly:
    budget.check(TERMS, len(coefficients))
    common = fmpz(1)
    for c in coefficients:
        budget.arithmetic(common.bit_length() + c.height_bits(), c.height_bits(), 4)
        common = common.lcm(c.q)
        budget.check(POLYNOMIAL, len(coefficients) * common.bit_length() // 64)
    return fmpq_poly(fmpz_poly([c.p * (common // c.q) for c in coefficients]), common)


def multiply_add(budget: Budget, f: fmpq_poly, g: fmpq_poly, h: fmpq_poly, length: int) -> fmpq_poly:
    """f·g + h modulo z^length, where h is reduced already."""
    words = length * (1 + (height(f) + height(g) + height(h)) // 64)
    budget.check(POLYNOMIAL, 4 * words)
    budget.spend(WORK, words * (128 if len(f) > 1 else 1 + min(height(f) // 512, 128)))
    return f.mul_low(g, length) + h


def check_power(budget: Budget, base: list[fmpq], exponent: fmpq, values: list[fmpq]) -> None:
    """g = f^e is the only solution of f g' = e f' g with its constant term."""
    p, q, length = int(exponent.p), int(exponent.q), len(values)
    require(base and base[0] != 0, "the base does not start with a non-zero coefficient")
    require(length <= len(base) or p == 0, "the base does not determine so many coefficients")
    require(q == 1 or base[0] > 0 and values[0] > 0, "a root needs positive leading coefficients")
    budget.arithmetic(bits := abs(p) * base[0].height_bits() + q * values[0].height_bits(), bits)
    require(values[0] ** q == base[0] ** p, "the leading coefficient is wrong")
    f, g = polynomial(budget, base), polynomial(budget, values)
    right = multiply_add(budget, f.derivative() * exponent, g, fmpq_poly(), length - 1)
    require(multiply_add(budget, f, g.derivative(), -right, length - 1) == 0, "f g' = e f' g fails")


def check_composition(budget: Budget, outer: list[fmpq], inner: list[fmpq], values: list[fmpq]) -> None:
    """Horner's rule in a power of the inner series, with the lower powers from a table."""
    require(inner[0] == 0, "the constant term of the inner series is not 0")
    v, r = (next((i for i, c in enumerate(series) if i and c != 0), len(series)) for series in (inner, outer))
    require(len(values) <= min(v * len(outer), len(inner) + (r - 1) * v), "so many coefficients are not determined")
    g, claimed, result, powers = polynomial(budget, inner), polynomial(budget, values), fmpq_poly(), [fmpq_poly(1)]
    for _ in range(block := isqrt(len(outer))):
        powers.append(multiply_add(budget, g, powers[-1], fmpq_poly(), len(values)))
        budget.check(POLYNOMIAL, block * len(values) * height(powers[-1]) // 64)
    for start in reversed(range(0, len(outer), block)):
        result = multiply_add(budget, powers[block], result, fmpq_poly(), len(values))
        for c, g_power in zip(outer[start : start + block], powers, strict=False):
            result = multiply_add(budget, fmpq_poly([c]), g_power, result, len(values))
    require(result == claimed, "the composition has other coefficients")


def check_truncated(graph: Graph, fields: Fields) -> Theorem:
    budget, printer = graph.budget, Printer(graph)
    scope = f"as series in {printer.z} at 0"

    def rational(value: object) -> fmpq:
        return fmpq(quotient(graph.ring, value, {}))

    def series(coefficients: list[fmpq], first: int = 0) -> Text:
        terms = [printer.linear([(c, monomial(printer.z, i))]) for i, c in enumerate(coefficients, first) if c != 0]
        return add([*terms, call("O", monomial(printer.z, first + len(coefficients)))])

    if fields.values["kind"] == "truncated_composition":
        outer, inner, values = (fields.each(key, rational, least=1) for key in ("outer", "inner", "values"))
        check_composition(budget, outer, inner, values)
        claim = f"subs({series(outer)}, {printer.z}, {series(inner)}) = {series(values)}"
        data = fields.as_written("outer", "inner", "values")
        return Theorem("proved", f"{claim} {scope}", "composition recomputed by Horner's rule", data)
    base, values = fields.each("base", rational), fields.each("values", rational)
    valuation, first = fields.get("base_from", integer), fields.get("from", integer)
    exponent = fields.get("exponent", rational)
    require(first == valuation * exponent, "the power starts elsewhere")
    if values:
        check_power(budget, base, exponent, values)
    require(values or not base and exponent.q == 1 and exponent > 0, "without values, only O(z^v)^k for k = 1, 2, ...")
    claim = f"{power(series(base, valuation), printer.quotient(exponent))} = {series(values, first)}"
    data = fields.as_written("base", "base_from", "exponent", "from", "values")
    return Theorem("proved", f"{claim} {scope}", "leading term and f g' = e f' g checked", data)
