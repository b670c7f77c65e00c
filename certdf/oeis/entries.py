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

# It starts with a fixed character, which makes the search through other text quick.
_TAGGED = re.compile(r"%([A-Za-z])[^\S\n]++(A[0-9]{6,9})\b(.*)")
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
    number, rows = "", list[tuple[int, str, str]]()
    line, counted, length = 1, 0, 0
    for match in _TAGGED.finditer(text):
        if not _INDENT.fullmatch(text, text.rfind("\n", 0, match.start()) + 1, match.start()):
            continue
        line, counted = line + text.count("\n", counted, match.start()), match.start()
        if rows and (match[2] != number or match[1] == "I"):
            yield _assemble(number, file, rows)
            rows, length = [], 0
        number = match[2]
        ENTRY_LENGTH.check(length := length + match.end() - match.start())
        ENTRY_LINES.check(len(rows) + 1)
        rows.append((line, match[1], match[3].strip()))
    if rows:
        yield _assemble(number, file, rows)


def _assemble(number: str, file: str, rows: list[tuple[int, str, str]]) -> Entry:
    def joined(tags: str) -> str:
        return ",".join(text for _, tag, text in rows if tag in tags)

    # Old entries list absolute values under S, T and U, and the signed terms under V, W and X.
    terms = _terms(joined("VWX") or joined("STU"))
    return Entry(number, file, _offset(joined("O")), terms, tuple(row for row in rows if row[1] in "NF" and row[2]))


def _terms(text: str) -> tuple[int | str, ...]:
    parts = text.replace("\u2212", "-").replace(",", " ").split()
    return tuple(int(part) if _INTEGER.fullmatch(part) else part for part in parts)


def _offset(text: str) -> int:
    first = next(iter(_terms(text)), 0)
    return first if isinstance(first, int) else 0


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
        rows = [
            (row.line, tag, row.strip()) for tag, key in (("N", "name"), ("F", "formula")) for row in _rows(record, key)
        ]
        offset, terms = (_listed(record.get(key, "")) for key in ("offset", "data"))
        ENTRY_LENGTH.check(len(terms) + sum(len(row[2]) for row in rows))
        ENTRY_LINES.check(len(rows))
        yield Entry(f"A{int(number[1]):06}", file, _offset(offset), _terms(terms), tuple(rows))


def _listed(value: object) -> str:
    return ",".join(map(str, value)) if isinstance(value, list) else str(value)


def _rows(record: dict[str, Any], key: str) -> list[_Located]:
    value = record.get(key)
    return [row for row in (value if isinstance(value, list) else [value]) if isinstance(row, _Located) and row.strip()]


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
