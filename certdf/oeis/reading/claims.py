"""The claims of an entry, each read into the input language or marked as unread."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from certdf.errors import CertdfError, InputError
from certdf.language.printing import printed
from certdf.language.traversal import bound_variable, subtrees
from certdf.language.tree import Call, Expression, Name
from certdf.oeis.reading import brackets, clauses, notation, prose
from certdf.oeis.reading.clauses import Clause, Label, Line
from certdf.oeis.reading.entries import Entry
from certdf.oeis.reading.meanings import Meanings, X, in_x, letters_of, renamed

Kind = Literal["asymptotic", "recurrence", "generating-function", "formula"]

_LONGEST_LINE = 6000
_MOST_CLAIMS = 12  # on one line
_CONTINUATION = re.compile(r"(?:where|with|for|if|when|and|otherwise|except|unless)\b|[+*/=^)]|[-−–] ?[^\s_]")
_OPEN_END = re.compile(r"[-−–+*/=^(]$")
_AFTER_FORMULA = re.compile(r"[,;]| (?:where|with|and|as|for|if|when|is)\b")
_THE_SERIES = re.compile(r"[Ss]um_?\{n>=\d\}a\(n\)\*?[xzt]\^n(/n!)?")


@dataclass(frozen=True)
class Claim:
    """An equation in a(n) or in the series A(x), or an asymptotic formula. It is read if `problem` is None."""

    line: int
    kind: Kind
    text: str
    is_name: bool = False
    is_conjectured: bool = False
    problem: str | None = None
    doubts: tuple[str, ...] = ()
    """Why the reading may not be what was meant. A claim with doubts can be proved, but never faulted."""
    unknown: tuple[str, ...] = ()
    """The words around the claim that were not understood."""
    sides: tuple[Expression, ...] = ()
    asymptotic: tuple[str, ...] = ()
    first: int | None = None
    is_for_all_integers: bool = False
    initial: dict[int, int] = field(default_factory=dict)
    egf: bool = False
    helpers: dict[str, Any] = field(default_factory=dict)

    @property
    def reading(self) -> str | None:
        if self.problem is not None:
            return None
        text = " ~ ".join(self.asymptotic) or " = ".join(map(printed, self.sides))
        text += "" if self.first is None else f" for n >= {self.first}"
        return " where ".join([text, *self.helpers.values()])


def claims_of(entry: Entry) -> Iterator[Claim]:
    heading: Label | None = None
    context: list[str] = []  # what earlier lines said that may bear on this one
    damaged = dict(entry.doubts)
    in_block = is_block_conjectured = was_conjectured = False
    for position, (number, tag, text) in enumerate(entry.lines):
        base = Claim(number, _apparent_kind(text), text, tag == "N")
        if len(text) > _LONGEST_LINE:
            yield replace(base, problem=f"the line has more than {_LONGEST_LINE} characters")
            continue
        line = clauses.take_apart(text, heading, tag == "N")
        following = entry.lines[position + 1][2] if position + 1 < len(entry.lines) else ""
        if in_block and prose.is_signed(text):
            in_block, was_conjectured, context = False, False, []
        doubts = context + ["the next line continues it"] * bool(_CONTINUATION.match(following))
        doubts += ["it continues the line before"] * bool(position and _OPEN_END.search(entry.lines[position - 1][2]))
        doubts += [damaged[number]] if number in damaged else []
        is_conjectured = bool(prose.CONJECTURAL.search(text))
        base = replace(base, is_conjectured=is_conjectured or was_conjectured, doubts=tuple(doubts))
        yield from _of_line(base, line, entry.number)
        if tag == "N":
            continue
        in_block = (in_block or "(start)" in text.lower()) and "(end)" not in text.lower()
        goes_on = not line.clauses and not text.rstrip().endswith(".") and not re.search(r"\d{4}\W*$|\(End\)", text)
        is_listed = bool(re.match(r"\(\w{1,4}\) ", following)) and (goes_on or text.startswith("("))
        is_block_conjectured = in_block and (is_block_conjectured or (is_conjectured and not line.clauses))
        was_conjectured = is_block_conjectured or ((goes_on or is_listed) and base.is_conjectured)
        heading = line.label if goes_on else heading if is_listed else None
        context = context if in_block or is_listed else []
        if (line.unknown or line.locals or line.initial) and (goes_on or (in_block and not line.clauses)):
            context = [f"line {number} may qualify it"]


def _apparent_kind(text: str) -> Kind:
    if re.search(r"(?<!~)~(?!~)|asymptotic", text, re.I):
        return "asymptotic"
    if re.search(r"recurrence", text, re.I):
        return "recurrence"
    if re.search(r"g\.f\b|generating function|expansion of|reversion", text, re.I):
        return "generating-function"
    return "recurrence" if len(clauses.TERM.findall(text)) > 1 and re.search(r"a\(n ?[-+]", text) else "formula"


def _of_line(base: Claim, line: Line, number: str) -> Iterator[Claim]:
    base = replace(base, unknown=tuple(line.unknown))
    found = [
        claim
        for clause in line.clauses[:_MOST_CLAIMS]
        for claim in _of_clause(replace(base, text=base.text[clause.start : clause.end].strip()), clause, line, number)
    ]
    # A reference to another entry is a claim of its own, but any other unread part may be a condition.
    if any(
        claim.problem and (claim.kind == "generating-function" or "another entry" not in claim.problem)
        for claim in found
    ):
        found = [replace(claim, doubts=(*claim.doubts, "another part of the line is unread")) for claim in found]
    yield from found
    if len(line.clauses) > _MOST_CLAIMS:
        yield replace(base, problem=f"only the first {_MOST_CLAIMS} claims of a line are read")
    is_formula = not base.is_name or re.search(r"a\(n\) ?=", base.text) or base.kind != "formula"
    if not found and is_formula and (line.unknown or line.locals or line.initial):
        yield replace(
            base, problem=not_understood(line.unknown) if line.unknown else "it states nothing about all terms"
        )


def not_understood(unknown: list[str] | tuple[str, ...]) -> str:
    return f"'{unknown[0] if len(unknown[0]) <= 60 else unknown[0][:57] + '...'}' is not understood"


def _of_clause(base: Claim, clause: Clause, line: Line, number: str) -> Iterator[Claim]:
    if clause.form == "asymptotic":
        yield from _asymptotic_claims(base, clause, line)
        return
    if clause.form == "series":
        base, label, sides = _series_sides(replace(base, kind="generating-function"), clause, line)
    else:
        label, sides = Label(False, "a"), clause.sides
    if len(sides) > _MOST_CLAIMS:
        yield replace(base, problem="the chain of equations is too long")
        return
    anchor = (
        next((side for side in sides if clauses.TERM.match(side)), sides[0]) if clause.form == "terms" else sides[0]
    )
    others = list(sides)
    others.remove(anchor)
    if anchor in others:
        yield replace(base, problem="both sides are the same")
        return
    for other in others:
        pair = [anchor, other] if len(sides) > 2 else sides
        if len(sides) > 2:  # a verdict is on one link of a chain, and must not seem to be on all of it
            is_bare = clause.form == "series" and anchor == label.name
            base = replace(base, text=other.strip() if is_bare else f"{anchor.strip()} = {other.strip()}")
        meanings = Meanings(line, number, label.name or "A", clause.form == "series")
        try:
            claim = (_series_claim if meanings.is_series else _terms_claim)(base, pair, meanings, clause)
            yield replace(claim, doubts=(*claim.doubts, *meanings.doubts), helpers=meanings.helpers)
        except CertdfError as error:
            is_recurrence = len(clauses.TERM.findall(" ".join(pair))) > 1
            kind = base.kind if meanings.is_series else "recurrence" if is_recurrence else "formula"
            is_cut = line.unknown and not other.rstrip(" +-*/^") == other.strip() != ""
            yield replace(base, kind=kind, problem=not_understood(line.unknown) if is_cut else first_line(error))


def _asymptotic_claims(base: Claim, clause: Clause, line: Line) -> Iterator[Claim]:
    """One for each formula of a chain such as `a(n) ~ f = g`. All of them get the definitions."""
    doubts = list(base.doubts)
    right = re.sub(r"[,;]+ *here(?: we have(?: the case)?| with)?\b", " where", " ".join(clause.sides[1].split()))
    right = re.sub(r"(?:,| for| if)(?: for| if)? (?:large n|n ?>=? ?\d+)(?= ?(?:,|$))", "", right)
    right = re.sub(r"\bC(?=\([^(),]*,)", "binomial", notation.without_square_brackets(right, doubts))
    for local in line.locals:
        if not local.letters and not local.is_implicit and re.search(rf"\b{local.name}\b", right):
            right += f" where {local.name} = {local.body}"
    end = next((place for place in brackets.outside(right) if _AFTER_FORMULA.match(right, place)), len(right))
    for formula in brackets.split(right[:end], "=~")[:_MOST_CLAIMS]:
        sides = clause.sides[0], formula + right[end:]
        yield replace(base, kind="asymptotic", asymptotic=sides, doubts=tuple(doubts))


def first_line(error: Exception | str) -> str:
    """Later lines of a message mark a place in a text that the contributor did not write."""
    return str(error).partition("\n")[0]


def _terms_claim(base: Claim, pair: list[str], meanings: Meanings, clause: Clause) -> Claim:
    trees = [meanings.read(side) for side in pair]
    terms = [part for part in subtrees(*trees) if isinstance(part, Call) and part.name == "a"]
    letters = letters_of(trees, set())
    if not terms or any(len(term.arguments) != 1 or term.primes for term in terms):
        raise InputError("it is no equation for the terms a(n)")
    if not letters or not letters <= letters_of([term.arguments[0] for term in terms if _is_plain(term, trees)], set()):
        raise InputError("it is no equation for each term a(n)")
    (letter,) = letters
    if letter != "n" and "n" in map(bound_variable, subtrees(*trees)):
        raise InputError(f"it sums over n, and its index is {letter}")
    if clause.first and clause.first[0] != letter:
        raise InputError(f"its range is for {clause.first[0]}, which is not its index")
    return replace(
        base,
        kind="recurrence" if len(set(terms)) > 1 else "formula",
        sides=tuple(renamed(tree, letter, "n") for tree in trees),
        first=clause.first[1] if clause.first else None,
        is_for_all_integers=meanings.line.is_for_all_integers,
        initial=meanings.line.initial,
    )


def _is_plain(term: Call, trees: list[Expression]) -> bool:
    """Whether no sum binds a letter of the term's index."""
    bound = {Name(letter) for letter in map(bound_variable, subtrees(*trees)) if letter}
    return bound.isdisjoint(subtrees(term))


def _series_sides(base: Claim, clause: Clause, line: Line) -> tuple[Claim, Label, list[str]]:
    """The label with the name of the series, and a chain of equal formulas that begins with one that has the name."""
    label = clause.label or line.label
    if label is None:
        base = replace(base, doubts=(*base.doubts, "the line does not say that this is the generating function"))
    egf, name = label or Label(False)
    name = name or (line.label.name if line.label else None)
    spelled_out = [_THE_SERIES.fullmatch(side.replace(" ", "")) for side in clause.sides]
    egf = next((bool(found[1]) for found in spelled_out if found), egf)
    sides = [side for side, found in zip(clause.sides, spelled_out, strict=True) if not found] or clause.sides
    head = re.fullmatch(r"([A-Za-z])(?:\([a-z]\))?", sides[0]) if len(sides) > 1 else None
    if name is None and head and head[1] not in ("x", "z", "t", *(local.name for local in line.locals)):
        name = head[1]
    name = name or ("y" if len(sides) > 1 and re.search(r"\by\b", " ".join(sides)) else "A")
    has_name = len(sides) > 1 and re.search(rf"(?<![A-Z_]){name}(?![A-Za-z_0-9])", " ".join(sides))
    return replace(base, egf=egf), Label(egf, name), sides if has_name else [name, *sides]


def _series_claim(base: Claim, pair: list[str], meanings: Meanings, clause: Clause) -> Claim:
    if any(map(clauses.TERM.search, clause.sides)) and not any(
        _THE_SERIES.match(x.replace(" ", "")) for x in clause.sides
    ):
        raise InputError("it is about another series that has the terms in its coefficients")
    trees = in_x([meanings.read(side) for side in pair], {meanings.own, *meanings.helpers})
    trees = [renamed(tree, meanings.own, "A") for tree in trees]
    if not any(map(has_series, trees)):
        raise InputError("it is no equation for the generating function")
    if any(re.search(rf"\b{meanings.own}\b", helper) for helper in meanings.helpers.values()):
        raise InputError("the generating function occurs inside a reversion or another equation")
    if clause.first:
        meanings.doubts.append("a range is stated for a generating function")
    if meanings.line.initial:
        meanings.doubts.append("terms are stated beside the generating function")
    left, right = (Call("A", (X,)) if tree == Name("A") else tree for tree in trees)
    if left == right:
        raise InputError("it only names a series")
    return replace(base, sides=(left, right))


def has_series(tree: Expression) -> bool:
    return any(isinstance(part, Name | Call) and part.name == "A" for part in subtrees(tree))
