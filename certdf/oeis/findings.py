"""The findings about one entry."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from certdf.oeis.entries import Entry

Kind = Literal["asymptotic", "recurrence", "generating-function", "formula"]
Verdict = Literal["proved", "confirmed", "refuted", "undecided", "unread", "assumed", "shifted", "proved-later"]


@dataclass(frozen=True)
class LineFinding:
    entry: str
    file: str
    line: int
    kind: Kind
    verdict: Verdict
    text: str
    reading: str | None = None
    assumes: int | None = None
    detail: str = ""
    statement: str | None = None
    certificate: str | None = None
    ratios: tuple[tuple[float, float], ...] = ()


def audit_entry(entry: Entry, digits: int = 30) -> Iterator[LineFinding]:
    for line, _, text in entry.lines:
        yield LineFinding(entry.number, entry.file, line, "formula", "unread", text, detail="no reader for this line")
