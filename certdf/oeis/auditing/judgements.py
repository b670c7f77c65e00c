"""What the checks of all kinds of claim share: the definition that they assume, and the shape of their result."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, NamedTuple

from certdf.api.audits import Finding
from certdf.api.objects import Sequence
from certdf.api.proofs import Proof
from certdf.oeis.auditing.direct_evaluation import Terms
from certdf.oeis.reading.claims import Claim

Verdict = Literal["proved", "confirmed", "refuted", "undecided", "unread", "assumed", "shifted", "proved-later"]

WIDEST_SHIFT = 8
LEAST_AGREEMENT = 6
"""So many agreeing terms in a row are no accident."""


@dataclass(frozen=True)
class Definition:
    """`sequence` reproduces `listed`, and `terms` continues them."""

    claim: Claim
    sequence: Sequence
    listed: Terms
    terms: Terms
    note: str = ""

    @property
    def offset(self) -> int:
        return min(self.listed)

    @property
    def is_conjectured(self) -> bool:
        return self.claim.is_conjectured or (bool(self.claim.unknown) and not self.claim.is_name)


class Judgement(NamedTuple):
    verdict: Verdict
    detail: str = ""
    evidence: Proof | Finding | None = None


def holds_from(table: dict[int, bool]) -> int | None:
    """Where the last run of agreement begins, if it reaches the end and is long enough to count."""
    last_failure = max((index for index, holds in table.items() if not holds), default=None)
    run = [index for index in table if last_failure is None or index > last_failure]
    is_enough = len(run) >= max(LEAST_AGREEMENT, len(table) // 2) or (run and last_failure is None)
    return min(run) if is_enough else None


def other_conventions(terms: Terms) -> Iterator[tuple[str, Terms]]:
    """Sequences that contributors call by the same name, each with a description."""
    return ((name, other) for name, other in _variants(terms) if other != terms)


def _variants(terms: Terms) -> Iterator[tuple[str, Terms]]:
    offset = min(terms)
    yield "-a(n)", {n: -value for n, value in terms.items()}
    yield "|a(n)|", {n: abs(value) for n, value in terms.items()}
    for sign in (0, 1):
        yield f"(-1)^(n+{sign})*a(n)".replace("(n+0)", "n"), {n: -v if (n + sign) % 2 else v for n, v in terms.items()}
    for step in (2, 3):
        spread = range(step * offset, step * max(terms) + 1)
        yield "the terms with interpolated zeros", {n: Fraction(0) if n % step else terms[n // step] for n in spread}
        for residue in range(step):
            section = {n // step: value for n, value in terms.items() if n % step == residue}
            yield f"a({step}*n+{residue})".replace("+0", ""), section


def likely_shifts(offset: int, widest: int = WIDEST_SHIFT) -> list[int]:
    """Small ones first, and then those between the offset and 0 or 1."""
    sizes = dict.fromkeys(abs(size) for size in (*range(widest + 1), offset, offset - 1) if size)
    return [sign * size for size in sizes for sign in (1, -1)]


def shifted(terms: Terms, shift: int) -> Terms:
    """The terms of a(n + shift)."""
    return {n - shift: value for n, value in terms.items()}


def off_by(shift: int) -> str:
    return "off by one index" if abs(shift) == 1 else f"off by {abs(shift)} indices"


def late_refutation(claim: Claim, definition: Definition, proof: Proof, index: int) -> Judgement:
    """Of two lines that both fit the listed terms and part later, the one that is assumed may be the wrong one."""
    assumed = definition.claim
    is_weaker = claim.is_conjectured or (claim.kind == "recurrence" and assumed.kind != "recurrence")
    if definition.is_conjectured or not (assumed.is_name or is_weaker):
        return Judgement("undecided", f"it fits the listed terms, but it and line {assumed.line} part at n = {index}")
    return Judgement("refuted", f"it fits the listed terms, but fails at n = {index}", proof)


def brief(value: Fraction) -> str:
    return str(value) if max(abs(value.numerator), value.denominator) < 10**40 else "a number of over 40 digits"
