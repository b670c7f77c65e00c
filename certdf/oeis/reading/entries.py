"""Entries of the OEIS, from its internal format or its JSON."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from certdf.errors import InputError
from certdf.files import PathLike, read_text
from certdf.limits import Limit

ENTRY_LENGTH = Limit("the number of characters of an entry", 1_000_000)
ENTRY_LINES = Limit("the number of lines of an entry", 10_000)
JSON_LENGTH = Limit("the number of characters of a JSON file of entries", 20_000_000)

UNNUMBERED = "unnumbered"
_READ_TAGS = "NFSTUVWXO"

# It starts with a fixed character, which makes the search through other text quick.
_TAGGED = re.compile(r"%([A-Za-z])(?!\S)(?P<whole>(?:[^\S\n]++(?P<number>A[0-9]{6,9})\b)?(?P<rest>.*))")
_UNTAGGED = re.compile(r"^(?![^\S\n]*+#)[^\S\n]*+\S.*", re.MULTILINE)
_OPERATORS = tuple("+-\u2212*/^=,")
_INDENT = re.compile(r"\ufeff*+\s*+")
_INTEGER = re.compile(r"[-+]?[0-9]{1,4000}")
_JSON_STRING = re.compile(r'"(?:[^"\\]++|\\.)*+"')


@dataclass(frozen=True)
class Entry:
    number: str
    file: str
    offset: int
    terms: tuple[int | str, ...]
    """A term that is no integer stays as its text."""
    lines: tuple[tuple[int, str, str], ...]
    """The line in the file from 1, the tag N (name) or F (formula), and the text."""
    doubts: tuple[tuple[int, str], ...] = ()
    """The lines that the file may not give as they were written, each with the reason."""


@dataclass
class _Row:
    line: int
    tag: str
    text: str
    doubt: str = ""


def read_entries(path: PathLike) -> Iterator[Entry]:
    """The entries of a file. Raises `InputError` if it holds none."""
    text, file = read_text(path), str(path)
    is_json = re.match(r"\s*+[\[{]", text) is not None
    found = False
    for entry in _from_json(text, file) if is_json else _from_internal(text, file):
        found = True
        yield entry
    if not found:
        wanted = (
            "JSON record with an entry's 'number'" if is_json else "line such as '%S A000001 1,2,3', and is not JSON"
        )
        raise InputError(f"{file!r} holds no OEIS entry: it has no {wanted}")


def _from_internal(text: str, file: str) -> Iterator[Entry]:
    number, rows = "", list[_Row]()
    line, counted, length, end = 1, 0, 0, 0
    for match in _TAGGED.finditer(text):
        start = text.rfind("\n", 0, match.start()) + 1
        if not _INDENT.fullmatch(text, start, match.start()):
            continue
        line, counted = line + text.count("\n", counted, match.start()), match.start()
        # In an entry without numbers, a line may well begin with the number of another entry.
        has_number = match["number"] and (number != UNNUMBERED or match[1] in "IS")
        is_new = not rows or match[1] == "I" or bool(has_number and match["number"] != number)
        if rows:
            length += _continue(rows[-1], text, end, start, is_last=is_new)
        if is_new:
            yield from _assemble(number, file, rows)
            number, rows, length = match["number"] if has_number else UNNUMBERED, [], 0
        end = match.end()
        ENTRY_LENGTH.check(length := length + end - match.start())
        ENTRY_LINES.check(len(rows) + 1)
        rows.append(_Row(line, match[1], match["rest" if has_number else "whole"].strip()))
    if rows:
        _continue(rows[-1], text, end, len(text), is_last=True)
        if "\n" not in text[len(text.rstrip()) :] and not rows[-1].text.endswith("."):
            rows[-1].doubt = "the file ends within this line"
        yield from _assemble(number, file, rows)


def _continue(row: _Row, text: str, start: int, stop: int, is_last: bool) -> int:
    """Add the lines without a tag that the row was wrapped onto, and return their length."""
    parts, length = [row.text], 0
    for match in _UNTAGGED.finditer(text, start, stop) if row.tag in _READ_TAGS else ():
        part = match[0].strip()
        is_at_operator = parts[-1].endswith(_OPERATORS) or part.startswith(_OPERATORS)
        is_adjacent = match.start() == start + 1
        # Other text may follow an entry, such as the foot of a web page.
        if is_last and not (is_at_operator or (is_adjacent and row.tag in "NF")):
            row.doubt = row.doubt if parts[-1].endswith(".") else "the text after the entry may continue this line"
            break
        if not is_at_operator:
            row.doubt = "the line is wrapped, and may be joined wrongly"
        parts.append(part)
        start = match.end()
        ENTRY_LENGTH.check(length := length + len(part))
    row.text = " ".join(parts).strip()
    return length


def _assemble(number: str, file: str, rows: list[_Row]) -> Iterator[Entry]:
    def joined(tags: str) -> str:
        return ",".join(row.text for row in rows if row.tag in tags)

    # Old entries list absolute values under S, T and U, and the signed terms under V, W and X.
    terms = _terms(joined("VWX") or joined("STU"))
    if not rows or (number == UNNUMBERED and not any(isinstance(term, int) for term in terms)):
        return
    yield _entry(number, file, joined("O"), terms, [row for row in rows if row.tag in "NF" and row.text])


def _entry(number: str, file: str, offset: str, terms: tuple[int | str, ...], rows: list[_Row]) -> Entry:
    """An entry that is cut short loses its offset first, and 0 is then only a guess."""
    lines = tuple((row.line, row.tag, row.text) for row in rows)
    if isinstance(first := next(iter(_terms(offset)), None), int):
        return Entry(number, file, first, terms, lines, tuple((row.line, row.doubt) for row in rows if row.doubt))
    return Entry(number, file, 0, terms, lines, tuple((row.line, "the entry gives no offset") for row in rows))


def _terms(text: str) -> tuple[int | str, ...]:
    parts = text.replace("\u2212", "-").replace(",", " ").split()
    return tuple(int(part) if _INTEGER.fullmatch(part) else part for part in parts)


class _Located(str):
    """A JSON string that knows its line in the file."""

    line = 1


def _from_json(text: str, file: str) -> Iterator[Entry]:
    JSON_LENGTH.check(len(text))
    try:
        json.loads(text)
        data = _located(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{file!r} is not valid JSON: {error}") from None
    records = data.get("results", [data]) if isinstance(data, dict) else data
    for record in records if isinstance(records, list) else ():
        number = (
            re.fullmatch(r"A?([0-9]{1,9})(?:\.0)?", str(record.get("number"))) if isinstance(record, dict) else None
        )
        if not number:
            continue
        rows = [*_rows("N", record.get("name")), *_rows("F", record.get("formula"))]
        offset, terms = (_listed(record.get(key, "")) for key in ("offset", "data"))
        ENTRY_LENGTH.check(len(terms) + sum(len(row.text) for row in rows))
        ENTRY_LINES.check(len(rows))
        yield _entry(f"A{int(number[1]):06}", file, offset, _terms(terms), rows)


def _listed(value: object) -> str:
    return ",".join(map(str, value)) if isinstance(value, list) else str(value)


def _rows(tag: str, value: object) -> list[_Row]:
    texts = value if isinstance(value, list) else [value]
    return [_Row(text.line, tag, text.strip()) for text in texts if isinstance(text, _Located) and text.strip()]


def _located(text: str) -> Any:
    """Valid JSON, with `_Located` strings. Each is replaced by its serial number for the decoder, and put back."""
    strings: list[_Located] = []
    line, position = 1, 0

    def serial(match: re.Match[str]) -> str:
        nonlocal line, position
        line, position = line + text.count("\n", position, match.start()), match.start()
        # Half of a surrogate pair is valid JSON, but cannot be written out again.
        strings.append(_Located(json.loads(match[0]).encode(errors="replace").decode()))
        strings[-1].line = line
        return f'"{len(strings) - 1}"'

    def restored(value: Any) -> Any:
        if isinstance(value, dict):
            return {restored(key): restored(part) for key, part in value.items()}
        if isinstance(value, list):
            return [restored(part) for part in value]
        return strings[int(value)] if isinstance(value, str) else value

    return restored(json.loads(_JSON_STRING.sub(serial, text)))
