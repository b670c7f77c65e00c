"""Findings as a table for the terminal, and their totals."""

from collections import Counter
from collections.abc import Iterable, Sequence

from certdf.language.diagnostics import printable, shortened
from certdf.oeis.auditing.findings import LineFinding

VERDICTS = {
    "refuted": "the line contradicts the assumed definition or the listed terms",
    "shifted": "it holds after a shift of the index",
    "proved-later": "it holds, except in its first terms",
    "proved": "it follows exactly from the assumed definition",
    "confirmed": "it agrees with a rigorous enclosure",
    "assumed": "it is taken as the definition",
    "undecided": "it was neither proved nor refuted",
    "unread": "it could not be read",
}
_COLUMNS = "{:<8} {:>4}  {:<19}  {:<12}  {:>7}  "
HEADING = _COLUMNS.format("entry", "line", "kind", "verdict", "assumes") + "text"
_NARROWEST_TEXT = 30


def rows(findings: Iterable[LineFinding], width: int) -> Iterable[str]:
    """A row for each finding. The reason for a verdict is indented below it, so that no text can pass for a row."""
    for finding in findings:
        start = _COLUMNS.format(finding.entry, finding.line, finding.kind, finding.verdict, finding.assumes or "")
        yield printable(start) + shortened(finding.text, max(_NARROWEST_TEXT, width - len(start)))
        if finding.verdict not in ("proved", "confirmed", "assumed"):
            yield from (" " * 15 + printable(line) for line in finding.detail.split("\n") if line)


def is_unreadable_file(findings: Sequence[LineFinding]) -> bool:
    return bool(findings) and not findings[0].entry


class Totals:
    def __init__(self) -> None:
        self.entries = self.unreadable_files = 0
        self.verdicts = Counter[str]()

    def add(self, findings: Sequence[LineFinding]) -> None:
        if is_unreadable_file(findings):
            self.unreadable_files += 1
        else:
            self.entries += 1
            self.verdicts.update(finding.verdict for finding in findings)

    def overview(self) -> str:
        findings = _counted(self.verdicts.total(), "finding", "findings")
        return f"{findings} in {_counted(self.entries, 'entry', 'entries')}"

    def failures(self) -> str:
        return f"; {_counted(self.unreadable_files, 'input', 'inputs')} not read" if self.unreadable_files else ""

    def __str__(self) -> str:
        counts = ", ".join(f"{self.verdicts[verdict]} {verdict}" for verdict in VERDICTS if self.verdicts[verdict])
        return self.overview() + (counts and f": {counts}") + self.failures()


def _counted(count: int, one: str, several: str) -> str:
    return f"{count} {one if count == 1 else several}"
