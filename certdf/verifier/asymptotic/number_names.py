"""Names for the numbers of a statement, so that each is explained once (spec/real-form.md, Statements)."""

from collections import Counter
from collections.abc import Hashable

from ..kernel.statement import Printer, Text
from .growth_text import fresh


class NumberNames:
    def __init__(self, printer: Printer) -> None:
        self.printer = printer
        self.given: dict[tuple[str, Hashable], Text] = {}
        self.counts: Counter[str] = Counter()

    def name(self, stem: str, meaning: str, identity: Hashable = None) -> Text:
        """Two numbers share a name only if they have the same meaning and the same identity."""
        if (meaning, identity) not in self.given:
            self.counts[stem] += 1
            self.given[meaning, identity] = fresh(self.printer, f"{stem}{self.counts[stem]}")
        return self.given[meaning, identity]

    def lines(self) -> str:
        return "".join(f"\nwhere {name} {meaning}" for (meaning, _), name in self.given.items())
