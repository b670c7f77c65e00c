"""Families of approximate solutions and their exact conditions 1 to 3 (spec/asymptotic.md, Approximate solutions)."""

from math import prod
from typing import Any

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly, fmpz, fmpz_poly

from ..kernel.budget import POLYNOMIAL, Limit
from ..kernel.stops import located, require
from ..kernel.syntax import Fields, integer, typed
from ..numerical.balls import pay
from ..numerical.constants import Constants, rational
from .number_fields import characteristic, element, height

SOLUTIONS = Limit("the order of an analysed recurrence, or a power of the logarithm", 60)
LENGTH = Limit("the length of an asymptotic series", 1_000)

# Polynomials in x, log n and the generator w of a field.
SERIES = fmpq_mpoly_ctx.get(("x", "log", "w"), "lex")


def lifted(value: fmpq_poly | fmpz_poly, k: int = 0) -> fmpq_mpoly:
    """A polynomial in w, times x^k."""
    return SERIES.from_dict({(k, 0, j): c for j, c in enumerate(value.coeffs())})


def binomials(exponent: fmpq, i: int, count: int) -> list[fmpq]:
    """The coefficients of (1 + iv)^exponent up to v^count."""
    coefficients = [fmpq(1)]
    for j in range(count):
        coefficients.append(coefficients[j] * i * (exponent - j) / (j + 1))
    return coefficients


class Family:
    def __init__(self, value: Any, constants: Constants, q: int) -> None:
        def row(items: Any) -> list[fmpq_poly]:
            self.budget.check(LENGTH, len(typed(items, list)))
            return [element(item, self.field) for item in items]

        fields, self.budget, self.q = Fields(value), constants.budget, q
        self.field, self.power = fields.get("field", constants.irreducible), fields.get("power", rational, self.budget)
        self.rate, self.exponent = fields.get("rate", element, self.field), fields.get("exponent", element, self.field)
        self.stretch, self.series = fields.get("stretch", row), fields.each("series", row, least=1)
        self.degree, self.vanishing = self.field.polynomial.degree(), fields.get("vanishing", integer, 0)
        fields.finish()
        self.budget.check(SOLUTIONS, max(self.degree, len(self.series) - 1))
        self.budget.check(LENGTH, self.vanishing)
        require((q * self.power).q == 1, "the power times the ramification is not an integer")
        require(self.rate != 0, "the rate is 0")
        require(len(self.stretch) == q - 1, "the length of the stretch is not the ramification less 1")
        self.parameters = [self.rate, self.exponent, *self.stretch]
        self.characteristics = [characteristic(parameter, self.field) for parameter in self.parameters]

    def weight(self, operator: list[fmpz_poly]) -> fmpq:
        """w*."""
        return max(p.degree() + self.power * i for i, p in enumerate(operator) if p)

    def quotient(self, i: int) -> fmpq_mpoly:
        """h_i modulo x^K, from h' = (log h)'·h."""
        q, count, modulus = self.q, self.vanishing, fmpq_poly(self.field.polynomial)
        logarithm = [fmpq_poly()] * (count + 2 * q)
        for j in range(1, count // q + 1):
            logarithm[q * j] = (self.power * i / (j + 1) + self.exponent) * fmpq(-((-i) ** j), j)
        for t, coefficient in enumerate(self.stretch, 1):
            for j, c in enumerate(binomials(fmpq(t, q), i, count // q + 1)[1:], 1):
                logarithm[q * j - t] = coefficient * c
        slopes, h = [(j, j * c) for j, c in enumerate(logarithm) if c], [fmpq_poly([1])]
        for k in range(1, count):
            h.append(sum((c * h[k - j] for j, c in slopes if j <= k), fmpq_poly()) % modulus / k)
        return sum(lifted(c, k) for k, c in enumerate(h))

    def shifted(self, series: list[list[fmpq_mpoly]], i: int) -> fmpq_mpoly:
        """The last sum of (1), modulo x^K."""
        (x, log, _), q, count = SERIES.gens(), self.q, self.vanishing
        rows = [SERIES.constant(0)] * len(series)
        for k in range(max(map(len, series))):
            coefficients = binomials(fmpq(-k, q), i, (count - k - 1) // q if i else 0)
            power = SERIES.from_dict({(k + q * j, 0, 0): c for j, c in enumerate(coefficients)})
            rows = [total + row[k] * power if k < len(row) else total for total, row in zip(rows, series, strict=True)]
        log -= SERIES.from_dict({(q * j, 0, 0): fmpq((-i) ** j, j) for j in range(1, count // q + 1)})
        total = rows.pop()
        for row in reversed(rows):
            total = total * log % x**count + row
        return total

    def afford(self, operator: list[fmpz_poly]) -> None:
        """Pay for the residual, by an estimate of the size of its coefficients."""
        common, elements = fmpz(1), [u for row in self.series for u in row[: self.vanishing]]
        for u in elements:
            pay(self.budget, 20, common.bit_length(), height(u))
            common = common.lcm(u.denom())
        own = common.bit_length() + max(map(height, elements), default=0)
        growth = sum(map(height, self.parameters)) + self.power.height_bits() + 32
        growth += (self.degree - 1) * self.field.polynomial.height_bits()
        other = (self.vanishing + len(operator)) * growth + max(p.height_bits() for p in operator)
        terms = (self.vanishing + 1) * self.degree * len(self.series)
        self.budget.check(POLYNOMIAL, 4 * terms * (2 + (own + other) // 64))
        pay(self.budget, len(operator) * terms * (terms + 30 * self.vanishing) // 4, own + other, other)

    def require_vanishing(self, operator: list[fmpz_poly]) -> None:
        """Condition 1."""
        self.afford(operator)
        count, weight, modulus = self.vanishing, self.weight(operator), lifted(self.field.polynomial)
        series = [[lifted(u) for u in row[:count]] for row in self.series]
        cut, total, rate = SERIES.gen(0) ** count, SERIES.constant(0), SERIES.constant(1)
        for i, p in enumerate(operator):
            orders = {(self.q * (weight - self.power * i - d)).p: c for d, c in enumerate(p.coeffs())}
            if factor := SERIES.from_dict({(int(k), 0, 0): c for k, c in orders.items() if k < count}):
                total += factor * self.quotient(i) % cut * rate % modulus * self.shifted(series, i) % cut
            rate = rate * lifted(self.rate) % modulus
        require(total % modulus == 0, f"the residual does not vanish to the order {count}")


def require_complete(families: list[Family], operator: list[fmpz_poly]) -> None:
    """Conditions 2, 3 and 1."""
    first, last = operator[0], operator[-1]
    require(sum(f.degree for f in families) == len(operator) - 1, "the number of solutions is not the order")
    require(sum(f.degree * f.power for f in families) == first.degree() - last.degree(), "the powers have a wrong sum")
    norm = prod(f.characteristics[0][0] for f in families) * last.leading_coefficient()
    require(abs(norm) == abs(first.leading_coefficient()), "the rates have a wrong product")
    for column in zip(*[f.characteristics[2:] for f in families], strict=True):
        require(sum(p[p.degree() - 1] for p in column) == 0, "the stretches do not add up to 0")
    for position, family in enumerate(families):
        with located(f"family {position}"):
            family.require_vanishing(operator)
