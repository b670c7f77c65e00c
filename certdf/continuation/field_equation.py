"""A differential operator whose coefficients may have irrational constants (spec/numerical.md, Operators over K)."""

from collections import Counter
from collections.abc import Iterable
from functools import cache, cached_property
from typing import NamedTuple

from flint import acb, ctx

from certdf import limits
from certdf.algebra.constants import enclosure
from certdf.algebra.decimals import nearest_integer
from certdf.algebra.numbers import Number
from certdf.algebra.operators import Operator, coefficient_recurrence, indicial_polynomial
from certdf.algebra.ratio import ONE, VARIABLE, ZERO, Ratio, T, total, trimmed
from certdf.continuation.equation import Equation, RationalEquation
from certdf.continuation.field_numbers import UnnamedRoot, distinct_roots, number_of, quotient, root_value
from certdf.continuation.local_basis import ExponentClass, LocalBasis, Monomial, irregular
from certdf.errors import Undecided
from certdf.holonomic.theorems.encoding import Json


def equation_of(operator: Operator, exact_exponents: bool = False) -> Equation:
    """`exact_exponents` asks for irrational exponents as constants, even if the operator has none."""
    if exact_exponents or any(p.names() - {VARIABLE} for p in operator):
        return FieldEquation(operator)
    return RationalEquation(tuple(map(trimmed, operator)))


class _Local(NamedTuple):
    """`least` has the least exponent of each class of the basis."""

    value: Ratio
    basis: LocalBasis
    least: list[Ratio]
    is_apparent: bool


class FieldEquation(Equation):
    def __init__(self, operator: Operator) -> None:
        super().__init__(operator)
        self._operator, self._rows = operator, [p.coefficients() for p in operator]
        self.height = max(p.bits() for p in operator)
        self._local, self._enclosed = cache(self._expanded), cache(self._enclose)

    def _enclose(self, precision: int) -> list[list[acb]]:
        with ctx.workprec(precision):
            return [[enclosure(c) for c in row] for row in self._rows]

    def rows(self) -> list[list[acb]]:
        return self._enclosed(ctx.prec + self.height + -ctx.prec % 256)

    @cached_property
    def singular_points(self) -> list[Number]:
        return distinct_roots(self._operator[-1])

    def is_apparent(self, point: Number) -> bool:
        """A point whose exponents cannot be found has some that are no integers."""
        if isinstance(point, UnnamedRoot):
            raise Undecided(f"the path meets the singular point {point}, which certdf cannot write exactly")
        try:
            return self._local(point).is_apparent
        except Undecided:
            return False

    def singular_basis(self, point: Number) -> LocalBasis:
        return self._local(point).basis

    def exponent(self, point: Number, monomial: Monomial) -> Ratio | None:
        if not self.is_singular(point):
            return super().exponent(point, monomial)
        return self._local(point).least[monomial.family] + monomial.offset

    def hints(self, ends: Iterable[Number], passed: Iterable[Number]) -> Json:
        points = [
            {
                "at": self._local(point).value.text(""),
                "exponents": [(self.exponent(point, m) or ZERO).text("") for m in self.basis(point).monomials],
            }
            for point in dict.fromkeys([*filter(self.is_singular, ends), *passed])
        ]
        return {"apparent": [], "points": points}

    def _expanded(self, point: Number) -> _Local:
        value = root_value(point, self._operator[-1])
        moved = tuple(p.substitute(T + value) for p in self._operator)
        multiplicity = next(k for k, c in enumerate(moved[-1].coefficients()) if c)
        if not multiplicity:
            raise Undecided(f"cannot tell {point} from a singular point of the equation")
        indicial = indicial_polynomial(moved)
        if indicial.degree() < self.order:
            raise irregular(point)
        families: list[tuple[Ratio, list[int]]] = []
        for exponent in _roots(indicial, point):
            family = next((pair for pair in families if (exponent - pair[0]).integer() is not None), None)
            if family is None:
                families.append(family := (exponent, []))
            family[1].append((exponent - family[0]).integer() or 0)
        least = [known + min(gaps) for known, gaps in families]
        offsets = [dict(Counter(sorted(gap - min(gaps) for gap in gaps))) for _, gaps in families]
        first = least[0].integer()
        is_apparent = first is not None and first >= 0 and len(offsets[0]) == self.order
        is_apparent = is_apparent and _has_no_logarithm(moved, [(first or 0) + offset for offset in offsets[0]])
        classes = (
            ExponentClass(number_of(exponent), roots, 1 if is_apparent else sum(roots.values()))
            for exponent, roots in zip(least, offsets, strict=True)
        )
        return _Local(value, LocalBasis(multiplicity, tuple(classes)), least, is_apparent)


def _roots(indicial: Ratio, point: Number) -> list[Ratio]:
    """Each as often as its multiplicity."""
    found, rest = [], indicial
    for root in distinct_roots(indicial):
        limits.EXPONENT.check(int(nearest_integer(abs(root.ball()))))
        if not isinstance(root, UnnamedRoot):
            value = root_value(root, rest)
            while not rest.substitute(value):
                found.append(value)
                rest = quotient(rest, T - value)
    if rest.degree() > 0:
        raise Undecided(f"certdf cannot write the exponents of the equation at its singular point {point} exactly")
    return found


def _has_no_logarithm(operator: Operator, exponents: list[int]) -> bool:
    """Whether each of these integer exponents starts a power series that solves the equation."""
    *lower, leading = coefficient_recurrence(operator)[1]
    for first in exponents:
        terms = {first: ONE}
        for index in range(first + 1, max(exponents) + 1):
            n = index - len(lower)
            known = total(terms[n + i] * q.at(n) for i, q in enumerate(lower) if n + i in terms)
            if index not in exponents:
                terms[index] = -known / leading.at(n)
            elif known:
                return False
    return True
