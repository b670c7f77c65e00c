"""One line, taken apart into its equations, definitions, ranges, initial values and prose."""

import re
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from certdf.oeis.reading import brackets, phrases, prose

TERM = re.compile(r"(?<![A-Za-z_])[nk]?a ?(?:[(\[]|_[{(a-z])")
_HEAD = re.compile(r"([A-Za-z][A-Za-z0-9]{0,8})(?:\(([a-z](?:, ?[a-z]){0,3})\))?")


class Label(NamedTuple):
    """What a line says about the generating function that it goes on to give."""

    egf: bool
    name: str | None = None


class Local(NamedTuple):
    """A name that a line defines: as `body`, or as a solution of `body` if `is_implicit`."""

    name: str
    letters: tuple[str, ...]
    body: str
    is_implicit: bool = False


@dataclass
class Clause:
    form: Literal["asymptotic", "terms", "series"]
    sides: list[str]
    start: int
    end: int
    label: Label | None = None
    first: tuple[str, int] | None = None
    """The stated range, as its letter and least value."""


@dataclass
class Line:
    clauses: list[Clause] = field(default_factory=list)
    locals: list[Local] = field(default_factory=list)
    initial: dict[int, int] = field(default_factory=dict)
    constants: dict[str, str] = field(default_factory=dict)
    """The stated values of series at 0."""
    unknown: list[str] = field(default_factory=list)
    """The prose and formulas that were not understood."""
    label: Label | None = None
    is_for_all_integers: bool = False


def take_apart(text: str, heading: Label | None, is_name: bool) -> Line:
    """`heading` is the label of an earlier line such as `G.f. satisfies:`."""
    sentences, remarks = prose.strip(text)
    line = Line(unknown=[remark for remark in remarks if not phrases.FILLER.fullmatch(remark)])
    for sentence in sentences:
        _Scanner(sentence, line, heading, is_name).run()
    return line


class _Scanner:
    def __init__(self, sentence: prose.Sentence, line: Line, heading: Label | None, is_name: bool) -> None:
        self.text, self.origin, self.line = sentence.text, sentence.start, line
        self.heading, self.is_name = heading, is_name
        self.position = 0
        self.clauses: list[Clause] = []
        self.label: Label | None = None
        self.first: tuple[str, int] | None = None
        self.is_defining = False
        # What the phrase just read says about the formula that follows it.
        self.expected: Literal["series", "reversion"] | Local | None = None
        self.prose_from: int | None = None

    def run(self) -> None:
        self._take(phrases.NUMBERING)
        while self.position < len(self.text):
            if self._take(phrases.SEPARATOR):
                continue
            start = self.position
            if self._modifier() or self._series_phrase() or self._asymptotic() or self._formula():
                self._end_prose(start)
            else:
                self.expected = None
                self.prose_from = start if self.prose_from is None else self.prose_from
        self._end_prose(len(self.text))
        if len(self.clauses) == 1:
            self.clauses[0].start, self.clauses[0].end = self.origin, self.origin + len(self.text)
        if re.search(r"\b(?:where|with|and)\W*$", self.text):
            self.line.unknown.append("a sentence that goes on in another line")
        self.line.clauses += self.clauses

    def _end_prose(self, end: int) -> None:
        if self.prose_from is not None:
            self.line.unknown.append(" ".join(self.text[self.prose_from : end].split()).strip(",;: "))
        self.prose_from = None

    def _take(self, phrase: re.Pattern[str]) -> re.Match[str] | None:
        if found := phrase.match(self.text, self.position):
            self.position = found.end()
        return found

    def _modifier(self) -> bool:
        if found := self._take(phrases.RANGE):
            first = found["letter"], int(found["first"] or found["bound"]) + (found["sign"] == ">")
            open_clauses = [clause for clause in self.clauses if clause.first is None]
            for clause in open_clauses:
                clause.first = first
            self.first = None if open_clauses else first
        elif found := self._take(phrases.ALL_INDICES):
            self.line.is_for_all_integers |= bool(found["integers"])
        elif found := self._take(phrases.INITIAL):
            self.line.initial |= {int(index): int(found["value"]) for index in re.findall(r"\((-?\d+)\)", found[0])}
        elif found := self._take(phrases.CLASSICAL):
            self.line.locals.append(Local(found["name"], ("n",), f"{found['family'].lower()}(n)"))
        elif self._take(phrases.WHERE):
            self.is_defining = True
        elif self.text.startswith("{", self.position) and TERM.search(self.text, self.position):
            self.position += 1  # Maple puts braces around a recurrence and its initial values
        else:
            return bool(self._take(phrases.FILLER) or self._take(phrases.FIRST_TERMS))
        return True

    def _series_phrase(self) -> bool:
        line = self.line
        if found := self._take(phrases.CATALAN_SERIES[0]) or self._take(phrases.CATALAN_SERIES[1]):
            line.locals.append(Local(found["name"], ("x",), "(1 - sqrt(1 - 4*x))/(2*x)"))
        elif found := self._take(phrases.IS_THE_SERIES):
            line.label = Label(bool(found["egf"]), found["name"])
        elif found := self._take(phrases.LABEL):
            self.label = line.label = Label(bool(found["egf"]), found["name"])
            self.expected, self.is_defining = "series", False
        elif self._take(phrases.EXPANSION):
            self.label, self.expected = Label(False), "series"
        elif self._take(phrases.REVERSION):
            self.label, self.expected = self.label or Label(False), "reversion"
        elif self.is_defining and (found := self._take(phrases.SATISFIES)):
            self.expected = Local(found["name"], tuple(found["letter"] or ""), "", True)
        else:
            return bool(self.is_defining and line.locals and self._take(phrases.OF_ANOTHER_ENTRY))
        return True

    def _asymptotic(self) -> bool:
        """The definitions after the formula stay with it, since the audit reads them itself."""
        if not (found := self._take(phrases.ASYMPTOTIC)):
            return False
        later = (phrases.NEXT_CLAIM.match(self.text, place) for place in brackets.outside(self.text, self.position))
        self.position = next((match.start() for match in later if match), len(self.text))
        self._add("asymptotic", [found["left"], self.text[found.end() : self.position].strip()], found.start())
        return True

    def _formula(self) -> bool:
        """Reads up to the next separator or word. Always advances, and says whether that was understood."""
        start, text = self.position, self.text
        self.position = next((place for place in brackets.outside(text, start) if self._stops_at(place)), len(text))
        if self.position == start:
            word = prose.WORD.match(text, start)
            self.position = word.end() if word else start + 1
            return False
        formula = text[start : self.position].strip()
        sides = brackets.split(formula.replace(":=", "="), "=")
        expected, self.expected = self.expected, None
        head = _HEAD.fullmatch(sides[0]) if len(sides) > 1 else None
        if re.search(r"[<>!]=|==|[~∼≡]", re.sub(r"_\{[^{}]*\}|(?<=[a-z)])!", "", formula)):
            return False
        if isinstance(expected, Local):
            self.line.locals.append(expected._replace(body=formula))
        elif expected == "reversion":
            self._add("series", [f"reversion({formula})"], start)
        elif expected == "series":
            self._add("series", sides, start)
        elif len(sides) == 2 and re.fullmatch(r"[A-Zb-z]\(0\)", sides[0]):
            self.line.constants[sides[0][0]] = sides[1]
        elif head and head[1] != "a" and not TERM.search(formula) and self._may_define(head[1]):
            self.line.locals.append(Local(head[1], tuple(re.findall("[a-z]", head[2] or "")), sides[1]))
        elif len(sides) > 1 and TERM.search(formula):
            self._add("terms", sides, start)
        elif len(sides) > 1 and re.search(r"\b[A-Zgy]'*\([xzt]\)|\by'", formula):
            self._add("series", sides, start)
        elif len(TERM.findall(formula)) > 1 and re.search(r"recurrence\b", text[:start], re.I):
            self.line.unknown.append("a recurrence without '= 0'")
            self._add("terms", [formula, "0"], start)
        elif self._is_bare_formula(formula, start):
            self._add("terms", ["a(n)", *sides], start)
        else:
            return False
        return True

    def _may_define(self, name: str) -> bool:
        label = self.label or self.heading
        is_the_series = label is not None and name == (label.name or "A")
        return self.is_defining or (bool(self.clauses or self.line.clauses) and not is_the_series)

    def _is_bare_formula(self, formula: str, start: int) -> bool:
        """A name may be a formula in n with no `a(n) =`, alone or after a colon."""
        is_last = self.position == len(self.text) and self.text[:start].rstrip()[-1:] in ("", ":")
        return (
            self.is_name and is_last and bool(re.search(r"(?<![A-Za-z])n\b", formula) and re.search(r"[*^!(]", formula))
        )

    def _stops_at(self, place: int) -> bool:
        if self.text[place] in ",;:}":
            return not self.text.startswith(":=", place)
        word = prose.WORD.match(self.text, place)
        return word is not None and prose.is_english(word)

    def _add(self, form: Literal["asymptotic", "terms", "series"], sides: list[str], start: int) -> None:
        place = self.origin + start, self.origin + self.position
        self.clauses.append(Clause(form, sides, *place, self.label or self.heading, self.first))
