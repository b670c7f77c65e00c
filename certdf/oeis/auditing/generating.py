"""Generating functions, explicit or given by an equation: the sequence that one defines, and the verdict on it."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from math import factorial
from typing import NamedTuple

from certdf.api.objects import Sequence
from certdf.api.proofs import Proof, prove
from certdf.api.reading import series
from certdf.errors import CertdfError, InputError, Undecided
from certdf.language.printing import printed
from certdf.language.tree import Call
from certdf.oeis.auditing import judgements
from certdf.oeis.auditing.direct_evaluation import Terms
from certdf.oeis.auditing.judgements import Definition, Judgement, holds_from, shifted
from certdf.oeis.reading.claims import Claim, first_line, has_series
from certdf.oeis.reading.meanings import X

_DEEPEST_POLE = 4
_COMPARED = 40
_LEADING_TERMS = (1, 2, 4, 7)  # to single out a solution


class Expansion(NamedTuple):
    """The sequence that a generating function stands for, with its first terms."""

    sequence: Sequence
    terms: Terms


def is_explicit(claim: Claim) -> bool:
    return claim.sides[0] == Call("A", (X,)) and not has_series(claim.sides[1])


def rational_terms(found: Sequence, start: int, count: int) -> Terms:
    values = found.terms(count, start=start, verify=False).value
    if not all(isinstance(value, int | Fraction) for value in values):
        raise Undecided("its coefficients are not plainly rational")
    return {index: Fraction(value) for index, value in enumerate(values, start)}


def _expansion(found: Sequence, count: int) -> Expansion:
    return Expansion(found, rational_terms(found, found.first, count))


def _explicit(claim: Claim, count: int) -> Expansion:
    formula = printed(claim.sides[1])
    try:
        return _expansion(series(formula, var="x", **claim.helpers).coefficients(egf=claim.egf), count)
    except CertdfError as error:
        if claim.egf or "has a pole" not in str(error):
            raise
    lifted = series(f"x^{_DEEPEST_POLE}*({formula})", var="x", **claim.helpers).coefficients()
    return _expansion(lifted.shift(_DEEPEST_POLE).starting_at(-_DEEPEST_POLE), count + _DEEPEST_POLE)


def _solution(claim: Claim, terms: Terms, count: int) -> Expansion | None:
    """The solution of the equation that begins with these terms, if there is one."""
    equation = " = ".join(map(printed, claim.sides))
    for known in _LEADING_TERMS:
        scaled = (terms.get(n, Fraction(0)) / (factorial(n) if claim.egf else 1) for n in range(known))
        start = " + ".join(f"({value})*x^{n}" for n, value in enumerate(scaled))
        with suppress(InputError):
            found = series(f"{equation}; A = {start} + O(x^{known})", var="x", **claim.helpers)
            return _expansion(found.coefficients(egf=claim.egf), count)
    return None


def _agreement(found: Expansion | None, terms: Terms) -> dict[int, bool]:
    """Before the offset, a coefficient should be 0."""
    last = max(terms, default=-1)
    return {n: value == terms.get(n, 0) for n, value in found.terms.items() if n <= last} if found else {}


class _Reader:
    """Expands one claim to suit each of several lists of terms."""

    def __init__(self, claim: Claim, terms: Terms) -> None:
        self.claim, self.count = claim, max(0, min(terms)) + min(len(terms), _COMPARED) + judgements.WIDEST_SHIFT
        self.fixed = _explicit(claim, self.count) if is_explicit(claim) else None
        # An equation is solved anew for each shift.
        self.shifts = judgements.likely_shifts(min(terms), judgements.WIDEST_SHIFT if self.fixed else 3)

    def fitting(self, terms: Terms) -> tuple[Expansion, int] | None:
        """An expansion that has these terms from some index on, and that index."""
        for found in self._candidates(terms):
            table = _agreement(found, terms)
            start = holds_from(table)
            if (
                found
                and start is not None
                and sum(bool(terms.get(n)) for n in table if n >= start) >= min(3, len(table))
            ):
                return found, start
        return None

    def _candidates(self, terms: Terms) -> Iterator[Expansion | None]:
        if self.fixed:
            yield self.fixed
            return
        for constant in dict.fromkeys((terms.get(0, Fraction(0)), Fraction(0), Fraction(1))):
            yield _solution(self.claim, {**terms, 0: constant}, self.count)


def defined_by(claim: Claim, listed: Terms, may_shift: bool) -> tuple[Sequence, str]:
    """The sequence, and a note on its indexing. Raises if the claim defines none that fits."""
    reader, offset = _Reader(claim, listed), min(listed)
    for shift in reader.shifts if may_shift else (0,):
        fit = reader.fitting(shifted(listed, shift))
        if fit and fit[1] <= offset - shift:
            note = f"it is {judgements.off_by(shift)}: its coefficient n is a(n{shift:+d})" if shift else ""
            found = fit[0].sequence.shift(-shift) if shift else fit[0].sequence
            return found.starting_at(offset), note
    raise InputError("it does not fit the listed terms")


def judge(claim: Claim, definition: Definition) -> Judgement:
    try:
        reader = _Reader(claim, definition.terms)
        for shift in (0, *reader.shifts):
            if fit := reader.fitting(shifted(definition.terms, shift)):
                return _fitting(claim, definition, *fit, shift)
        if other := next(_other_readings(reader, definition.terms), None):
            return Judgement("unread", f"it is wrong as read, but it {other}, which may be what is meant")
        return _failing(reader, definition)
    except CertdfError as error:
        return _unsolved(claim, definition, error)


def _fitting(claim: Claim, definition: Definition, found: Expansion, start: int, shift: int) -> Judgement:
    terms = shifted(definition.terms, shift)
    first = max(start, min(terms))
    proof = prove(f"a(n + ({shift})) = b(n)", start=first, a=definition.sequence, b=found.sequence)
    if proof.reason:
        fits = "it fits the first terms" + f" if it is {judgements.off_by(shift)}" * bool(shift)
        return Judgement("undecided", f"{first_line(proof.reason)}; {fits}")
    if proof.index is not None:
        if shift:
            return Judgement("undecided", "it fits many terms with a shift of the index, but not all")
        return _refutation(claim, definition, proof, proof.index, f"the coefficients first differ at n = {proof.index}")
    wrong = [n for n, holds in _agreement(found, terms).items() if not holds]
    if shift:
        detail = f"it is {judgements.off_by(shift)}: its coefficient n is a(n{shift:+d}) for n >= {first}"
        return Judgement("shifted", detail, proof)
    if wrong == [0]:
        given, true = (judgements.brief(values.get(0, Fraction(0))) for values in (found.terms, terms))
        truth = f"a(0) = {true}" if 0 in terms else f"the offset is {definition.offset}"
        return Judgement("proved-later", f"only the constant term differs: it is {given}, and {truth}", proof)
    if wrong:
        return Judgement("proved-later", f"only the coefficients at n = {', '.join(map(str, wrong))} differ", proof)
    return Judgement("proved", "", proof)


def _other_readings(reader: _Reader, terms: Terms) -> Iterator[str]:
    with suppress(CertdfError):
        swapped = _Reader(replace(reader.claim, egf=not reader.claim.egf), terms)
        if any(swapped.fitting(shifted(terms, shift)) for shift in (0, 1, -1)):
            yield f"is the {'ordinary' if reader.claim.egf else 'exponential'} generating function"
    for name, other in judgements.other_conventions(terms):
        if any(reader.fitting(shifted(other, shift)) for shift in ((0, 1, -1) if reader.fixed else (0,))):
            yield f"generates {name}"


def _failing(reader: _Reader, definition: Definition) -> Judgement:
    claim, terms = reader.claim, definition.terms
    found = reader.fixed or _solution(claim, terms, reader.count)
    if found is None:
        return _unsolved(claim, definition, InputError("no solution of the equation begins with the listed terms"))
    table = _agreement(found, terms)
    proof = prove("a(n) = b(n)", start=max(definition.offset, min(table)), a=definition.sequence, b=found.sequence)
    if proof.index is None or table.get(proof.index, True) or len(table) < 2 * judgements.LEAST_AGREEMENT:
        return Judgement("undecided", first_line(proof.reason or "too few coefficients could be compared"))
    given, true = (judgements.brief(values[proof.index]) for values in (found.terms, terms))
    detail = f"it gives {given} at n = {proof.index}, and a({proof.index}) = {true}"
    return _refutation(claim, definition, proof, proof.index, detail)


def _refutation(claim: Claim, definition: Definition, proof: Proof, index: int, detail: str) -> Judgement:
    if index > max(definition.listed):
        return judgements.late_refutation(claim, definition, proof, index)
    return Judgement("refuted", detail, proof)


def _unsolved(claim: Claim, definition: Definition, error: CertdfError) -> Judgement:
    """An equation that cannot be solved may still be checked by putting the series in."""
    if not is_explicit(claim) and definition.offset >= 0:
        with suppress(CertdfError):
            whole = definition.sequence.generating_function(egf=claim.egf)
            proof = prove(" = ".join(map(printed, claim.sides)), var="x", A=whole, **claim.helpers)
            if proof:
                return Judgement("proved", "", proof)
            if proof.index is not None:
                return Judgement("undecided", f"as read, the sides differ at x^{proof.index}; {first_line(error)}")
    return Judgement("undecided", first_line(error))
