"""Certified asymptotic expansions."""

from dataclasses import dataclass
from typing import Any

from flint import ctx, fmpz

from certdf import limits
from certdf.algebra.numbers import at_pi
from certdf.api import reading
from certdf.api.certified import Certified
from certdf.api.enclosures import Enclosure
from certdf.api.objects import Sequence, integer
from certdf.asymptotic import statements
from certdf.asymptotic.analysis import Analyser, EventuallyZero
from certdf.asymptotic.expansion import Expansion
from certdf.errors import InputError, LimitExceeded, Undecided
from certdf.holonomic import build, proving
from certdf.report import closed_forms, formulas
from certdf.singular.functions import as_closed_form

INDEX_DIGITS = limits.Limit("the number of digits of an index", 1000)


@dataclass(frozen=True, eq=False, repr=False)
class Asymptotics:
    """|a(n) - formula| <= bound * error_scale for all n >= start, with each decimal constant within its last digit.

    `value` encloses the term that was asked for with `at`. For a closed form that is not D-finite, `bound` and
    `start` are None, and `estimate` encloses the value of a saddle-point formula at that index.
    """

    _expansion: Expansion | None  # None for a sequence that is eventually zero
    _index: str
    start: int | None
    value: Enclosure | None = None
    estimate: Enclosure | None = None

    @property
    def formula(self) -> str:
        return "0" if self._expansion is None else formulas.formula(self._expansion, self._index)

    @property
    def leading(self) -> str | None:
        """An equivalent of the sequence, or None if none is proved."""
        if self._expansion is None or not self._expansion.has_leading_term:
            return None
        return formulas.leading_formula(self._expansion, self._index)

    @property
    def bound(self) -> str | None:
        return "0" if self._expansion is None else self._expansion.bound

    @property
    def error_scale(self) -> str:
        return "1" if self._expansion is None else formulas.error_scale(self._expansion, self._index)

    @property
    def notes(self) -> list[str]:
        """What the names in the formula stand for."""
        return [] if self._expansion is None else formulas.notes(self._expansion, self._index)

    @property
    def constants(self) -> list[Enclosure]:
        """The constant of each dominant formal solution, the largest solution first."""
        return [] if self._expansion is None else [Enclosure(**term.claimed) for term in self._expansion.terms]

    def closed_forms(self) -> list[str]:
        """Conjectures for the constants. They need about 60 digits."""
        return [] if self._expansion is None else closed_forms.suggestions(self._expansion)

    def to_sympy(self) -> Any:
        import sympy

        return sympy.S.Zero if self._expansion is None else formulas.to_sympy(self._expansion, self._index)

    def latex(self) -> str:
        return "0" if self._expansion is None else formulas.latex(self._expansion, self._index)

    def __str__(self) -> str:
        n = self._index
        if self._expansion is None:
            return f"a({n}) = 0 for all {n} >= {self.start}"
        error = f"|E({n})| <= {self.bound}*{self.error_scale} for all {n} >= {self.start}".replace("*1/", "/")
        error = error.replace("*1 for", " for") + ", with the exact constants that the decimals round"
        return "\nwhere ".join([f"a({n}) = {self.formula} + E({n})", error, *self.notes])

    def __repr__(self) -> str:
        return f"Asymptotics({self})"

    def _repr_latex_(self) -> str:
        return f"${self.latex()}$"


def asymptotics(
    source: Any, /, order: int = 3, *, digits: int = 30, at: int | None = None, verify: bool = True
) -> Certified[Asymptotics]:
    """`order` terms of the expansion of a sequence, or of the coefficients of a series, with an explicit error bound.

    If the largest constants may all be 0, `value.leading` is None and the result is only a bound.

    >>> asymptotics("catalan(n)", 2, digits=10).value.formula
    '0.56418958355*4^n/n^(3/2)*(1 - 9/(8*n))'
    """
    sequence, order, digits = reading.sequence(source), integer(order, "order"), integer(digits, "digits")
    if at is not None:
        at = integer(at, "at")
        INDEX_DIGITS.check(at.bit_length() * 3 // 10)
        if at < max(sequence.first, 0):
            raise InputError(f"the index must be at least {max(sequence.first, 0)}")
    try:
        analyser = Analyser(sequence._node, sequence.first, sequence._names)
        expansion, place = analyser.expand(order, digits), None
    except EventuallyZero as zero:
        return _eventually_zero(sequence, zero.start, at, verify)
    except Undecided as reason:
        if (form := as_closed_form(sequence._node)) is None:
            raise
        from certdf.api import closed_forms as by_singularities

        try:
            return by_singularities.asymptotics(form, sequence._names, order, digits, at)
        except Undecided as other:
            raise (reason if isinstance(reason, LimitExceeded) else other) from None
    if at is not None:
        with ctx.workprec(expansion.analysis["precision"] + 4 * at.bit_length()):
            is_far = at >= expansion.start
            term = statements.enclosure(expansion, at) if is_far else at_pi(analyser.workspace.value(analyser.node, at))
            place = {"index": str(fmpz(at)), "ball": statements.as_decimals(term, digits)}
    value = Asymptotics(expansion, sequence._names.index, expansion.start, place and Enclosure(**place["ball"]))  # type: ignore[arg-type]
    return Certified(lambda: value, analyser.certificate(statements.claim(expansion, place)), verify)


def _eventually_zero(sequence: Sequence, start: int, at: int | None, verify: bool) -> Certified[Asymptotics]:
    if at is not None and at < start:
        raise InputError(f"the sequence is 0 from {start} on; for an earlier term use `term`")
    data = proving.decide(sequence._node, build.constant("sequence", 0), start, sequence._names)
    value = Asymptotics(None, sequence._names.index, start, None if at is None else Enclosure("0", "0", "0"))
    return Certified(lambda: value, data, verify)
