"""How far the coordinates of a sequence on the approximate solutions can move after N (spec/asymptotic.md)."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce
from typing import NamedTuple

from flint import acb, acb_mat, acb_poly, arb, arb_poly, fmpq, fmpz_poly

from certdf.growth.recurrences.base_field import Coefficient
from certdf.growth.recurrences.expansion import Solution
from certdf.growth.recurrences.levels import real_exponent

# The verifier's bounds are not the engine's, so the drift is claimed this many times larger.
_MARGIN = 2**16


class TooFewTerms(Exception):
    """The series need about this many more powers of 1/n, or bits, to give any bound."""

    def __init__(self, powers: float = 0, bits: float = 0) -> None:
        self.powers, self.bits = powers, bits


@dataclass(frozen=True)
class Bound:
    """At most size * (n/N)^exponent for all n >= N."""

    size: arb
    exponent: arb

    def __mul__(self, other: Bound) -> Bound:
        return Bound(self.size * other.size, self.exponent + other.exponent)

    def one_later(self, start: int) -> Bound:
        return Bound(self.size * (self.exponent.max(arb(0)) / start).exp(), self.exponent)

    def total(self, start: int) -> arb:
        if not self.exponent < -1.5:
            raise TooFewTerms(powers=float(self.exponent) + 2)
        return self.size * (1 + start / (-1 - self.exponent))


def _largest(bounds: Sequence[Bound]) -> Bound:
    return reduce(lambda b, a: Bound(a.size.max(b.size), a.exponent.max(b.exponent)), reversed(bounds))


def bracket(polynomial: Coefficient, start: int) -> tuple[fmpq | arb, arb] | None:
    """Re b and xi of the specification, if the polynomial is within half of its leading term from `start` on."""
    lead, *others = reversed(polynomial.coeffs())
    b, *rest = [fmpq(c, lead) if isinstance(polynomial, fmpz_poly) else c / lead for c in others] + [fmpq(0)]
    sigma = arb_poly([abs(c) for c in rest])(1 / arb(start))
    near = abs(b) + sigma / start
    return (b.real if isinstance(b, acb) else b, sigma + near * near + abs(b)) if 2.2 * near < start else None


class _Numerical:
    """One solution with its exact data as balls."""

    def __init__(self, solution: Solution, start: int) -> None:
        self.solution, self.family, self._start = solution, solution.family, arb(start)
        self.power, self.rate = self.family.power, abs(solution.ball(self.family.rate))
        self.growth = self.rate * self._start**self.power
        root = solution.root.ball()
        rows = [[acb_poly(c)(root) for c in row] for row in self.family.series]
        self._series = [acb_poly(row) for row in rows]
        self._moduli = [arb_poly([c.abs_upper() for c in row]) for row in rows]
        self._stretch = [abs(solution.ball(c)) for c in self.family.stretch]
        self._exponent = abs(solution.ball(self.family.exponent))
        self.logs = (len(rows) - 1) / self._start.log()
        self.scale = solution.scale(self._start)
        self.backwards = Bound(self.ratio(1, 1 / self._start) / self.growth, arb(-self.power))  # H(n)/H(n + 1)

    def value(self, n: arb) -> acb:
        x = n ** fmpq(-1, self.family.ramification)
        return self.solution.scale(n) * acb_poly([row(x) for row in self._series])(n.log())

    def ratio(self, i: int, v: arb) -> arb:
        """exp(Lambda_i)."""
        q, m = self.family.ramification, -(-i * v).log1p()
        stretch = sum(c * v ** fmpq(-t, q) * (m * t / q).expm1() for t, c in enumerate(self._stretch, 1))
        return ((abs(self.power) * i + self._exponent) * m + stretch).exp()

    def majorant(self, i: int, v: arb) -> arb:
        """exp(Lambda_i) U_i."""
        x = (v / (1 - i * v)) ** fmpq(1, self.family.ramification)
        return self.ratio(i, v) * arb_poly([row(x) for row in self._moduli])(self._start.log() - (-i * v).log1p())

    def residual(self, recurrence: Sequence[Coefficient]) -> Bound:
        n, wide = self._start, arb(2 * (len(recurrence) - 1))
        top = max(p.degree() + self.power * i for i, p in enumerate(recurrence) if p.degree() >= 0)
        size = sum(
            _moduli(p)(wide) * wide ** (self.power * i - top) * self.rate**i * self.majorant(i, 1 / wide)
            for i, p in enumerate(recurrence)
        )
        last, vanishing = recurrence[-1], fmpq(self.family.vanishing, self.family.ramification)
        least = 2 * abs(last[last.degree()]) * n ** last.degree() - _moduli(last)(n)
        return Bound(size * n**top * (wide / n) ** vanishing / least, top - vanishing - last.degree() + self.logs)


def _moduli(polynomial: Coefficient) -> arb_poly:
    return arb_poly([abs(c) for c in polynomial.coeffs()])


class Stage(NamedTuple):
    """The constants of a top level, which give the sequence within remainder * |H*(n)| (n/N)^-depth, up to logs."""

    constants: dict[Solution, acb]
    remainder: arb


class Estimates:
    """Raises `TooFewTerms` if the Casoratian cannot be bounded from below."""

    def __init__(
        self, recurrence: Sequence[Coefficient], solutions: Sequence[Solution], start: int, state: Sequence[acb]
    ) -> None:
        self._start = start
        parts = sorted((_Numerical(solution, start) for solution in solutions), key=lambda s: (s.power, s.rate.mid()))
        self._parts = {part.solution: part for part in parts}
        v, rows = 1 / arb(start), [Bound(arb(1), arb(0))]
        for part in parts[:-1]:
            rows.append(rows[-1] * Bound(part.growth, arb(part.power)))
        # Both are exact powers of n, so they can be divided by.
        columns = [
            row * Bound(part.growth**-j, arb(-j * part.power))
            for j, (row, part) in enumerate(zip(rows, parts, strict=True))
        ]
        over_rows = [Bound(1 / row.size, -row.exponent) for row in rows]

        matrix = acb_mat(
            [
                [
                    part.value(arb(start + i)) / part.scale * column.size * row.size
                    for part, column in zip(parts, columns, strict=True)
                ]
                for i, row in enumerate(over_rows)
            ]
        )
        right = acb_mat([[term * row.size] for term, row in zip(state, over_rows, strict=True)])
        solved = matrix.solve(right, nonstop=True).entries()
        self._contributions = {
            part.solution: y * column.size for part, y, column in zip(parts, solved, columns, strict=True)
        }

        cofactor = Bound(arb(1), arb(0))
        for part, column in zip(parts, columns, strict=True):
            entries = [
                Bound(part.majorant(i, v) * part.growth**i, part.logs + i * part.power) * column * row
                for i, row in enumerate(over_rows)
            ]
            length = sum((entry.size * entry.size for entry in entries), arb(0)).sqrt()
            cofactor *= Bound(length.max(arb(1)), _largest(entries).exponent.max(arb(0)))
        inverses = [(cofactor * column * over_rows[-1]).one_later(start) for column in columns]
        residuals = [part.residual(recurrence) for part in parts]
        least = self._least_determinant(recurrence, abs(matrix.det()), residuals, inverses)
        self._drift = _largest(inverses) * least.one_later(start) * _largest(residuals)

    def _least_determinant(
        self, recurrence: Sequence[Coefficient], first: arb, residuals: list[Bound], inverses: list[Bound]
    ) -> Bound:
        """A bound on 1/|D|."""
        parts, start = list(self._parts.values()), self._start
        (b_first, xi_first), (b_last, xi_last) = filter(None, (bracket(recurrence[i], start) for i in (0, -1)))
        decay = sum(part.power * (j + fmpq(1, 2)) + real_exponent(part.solution) for j, part in enumerate(parts))
        slack = xi_first + xi_last + abs(sum(part.power for part in parts))
        growth = Bound((slack / (start - 1)).exp(), decay - b_first + b_last)
        errors = [z * part.backwards * inverse for z, part, inverse in zip(residuals, parts, inverses, strict=True)]
        lost = len(errors) * (_largest(errors) * growth.one_later(start)).total(start)
        if not 16 * lost < first:
            raise TooFewTerms(bits=_bits(16 * lost / first))
        return Bound(growth.size / (first - lost), growth.exponent)

    def stage(self, top: Sequence[Solution], lower: Sequence[Solution], depth: fmpq) -> Stage:
        """`top` starts with the solution that has the largest exponent."""
        parts, largest, start = self._parts, abs(self._parts[top[0]].scale), self._start
        weight = Bound(arb(1), arb(depth)).one_later(start)
        drift = _MARGIN * (self._drift * parts[top[0]].backwards * weight).total(start)
        if not 2 * len(parts) * drift < 1:
            raise TooFewTerms(bits=_bits(2 * len(parts) * drift))
        shares = {solution: abs(self._contributions[solution]) / largest for solution in (*top, *lower)}
        moved = (2 * sum(shares.values()) * drift).abs_upper()
        constants = {}
        for solution in top:
            noise = arb(0, (moved * largest / abs(parts[solution].scale)).abs_upper())
            constants[solution] = self._contributions[solution] / parts[solution].scale + acb(noise, noise)
        left = [(moved + (shares[solution] if solution in lower else 0), part) for solution, part in parts.items()]
        return Stage(constants, sum((size * part.majorant(0, 1 / arb(start)) for size, part in left), arb(0)))


def _bits(ratio: arb) -> float:
    return float(ratio.abs_upper().log() / arb(2).log()) if ratio.is_finite() else 64.0
