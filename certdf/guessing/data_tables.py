"""Terms in rows: b-files, CSV files and files with one term a line."""

import csv
import re
from itertools import pairwise
from typing import NamedTuple

from flint import fmpq

from certdf import limits
from certdf.errors import InputError
from certdf.guessing.data_numbers import (
    GROUPED,
    SEPARATOR_FIX,
    Line,
    first_of_consecutive,
    is_number,
    refusal,
    unquoted,
    written_index,
    written_value,
)
from certdf.language.diagnostics import shortened

_BLANKS = " "
_INDEX_NAMES = ("n", "index", "idx", "k", "i")
_ROW_NUMBER_NAMES = ("", "unnamed: 0")  # as pandas and R write them
_NUMERIC = re.compile(r"[+-]?\.?[0-9]")
_SMALL_INTEGER = re.compile(r"([+-]?[0-9]{1,18})(\.0*)?")
_LIST_WIDTH = 5  # shorter rows of uneven length are more likely a table that lacks a cell


class Row(NamedTuple):
    number: int
    text: str
    cells: list[str]

    @property
    def place(self) -> str:
        return f"line {self.number}"

    @property
    def filled(self) -> int:
        """The number of cells, without the empty ones at the end."""
        count = len(self.cells)
        while count and not self.cells[count - 1]:
            count -= 1
        return count

    def cell(self, position: int) -> str:
        return self.cells[position] if position < len(self.cells) else ""


class Table(NamedTuple):
    header: list[str]  # empty if there is none
    rows: list[Row]
    delimiter: str

    def is_wrapped_list(self) -> bool:
        """Whether the rows are no table, but a list that may run over several lines."""
        rows = self.rows
        if len(rows) == 1:
            return len(self.header) < 2
        if len(self.header) > 1 and self.delimiter != _BLANKS and rows[0].filled <= len(self.header):
            return False
        if not all(row.cell(0) for row in rows) or (rows[0].filled > 1 and self._counts_up(0)):
            return False
        even = len({len(row.cells) for row in rows}) == 1
        if self.delimiter == _BLANKS and not any("," in row.text for row in rows):
            return not even and not self.header and rows[0].filled >= _LIST_WIDTH
        joined = all(above.text.rstrip().endswith((",", ";")) for above in rows[:-1])
        return joined and (not even or ", " in rows[0].text.strip()) and any(row.filled > 1 for row in rows)

    def read(self, column: str | int | None) -> tuple[int | None, list[fmpq]]:
        """The first index if a column holds the indices, and the terms."""
        rows = self.rows
        limits.TERMS.check(len(rows))
        width = self._checked_width()
        numeric = [place for place in range(width) if any(_NUMERIC.match(row.cell(place)) for row in rows)]
        chosen = None if column is None else self._position(column, width)
        index = self._index_column(numeric, chosen)
        if chosen is None:
            chosen = self._only_data_column(numeric, index)
        first = None
        if index is not None:
            first = first_of_consecutive([(row.place, written_index(row.cell(index), row.place)) for row in rows])
        return first, [written_value(row.cell(chosen), row.place) for row in rows]

    def _checked_width(self) -> int:
        width = max(len(self.header), self.rows[0].filled)
        for row in self.rows:
            # Between blanks, nothing shows which cell a short row lacks.
            if row.filled > width or (row.filled < width and self.delimiter == _BLANKS):
                for cell in row.cells:
                    written_value(cell or "0", row.place)  # text or an ellipsis is the likelier cause
                fix = f"{SEPARATOR_FIX}, or put a list in brackets" if row.filled > width else "fill in the missing one"
                cause = "; it may hold a thousands separator or a decimal comma" if row.filled > width else ""
                cells = f"{row.filled} cell{'s' * (row.filled != 1)}"
                raise refusal(row.place, row.text, f"has {cells} where the table has {width}{cause}; {fix}")
        return width

    def _name(self, position: int) -> str | None:
        return self.header[position].casefold() if position < len(self.header) else None

    def _position(self, column: str | int, width: int) -> int:
        name = shortened(str(column), 200).strip() if isinstance(column, str) or abs(column) < 10**9 else "?"
        found = [place for place, heading in enumerate(self.header) if heading == name]
        found = found or [place for place in range(width) if self._name(place) == name.casefold()]
        if isinstance(column, str) and len(found) == 1:
            return found[0]
        if re.fullmatch(r"[0-9]{1,9}", name) and 1 <= int(name) <= width:
            return int(name) - 1
        problem = "there is more than one" if len(found) > 1 else "there is no"
        raise InputError(f"{problem} column '{shortened(name)}'; the columns are {self._listed(list(range(width)))}")

    def _listed(self, positions: list[int]) -> str:
        shown = [
            f"{place + 1} ('{shortened(self.header[place], 20)}')" if self._name(place) else str(place + 1)
            for place in positions[:8]
        ]
        return ", ".join(shown) + (", ..." if len(positions) > 8 else "")

    def _counts_up(self, position: int) -> bool:
        """Whether most rows are one more than the row above, as in a column of indices that may have a flaw."""
        matches = (_SMALL_INTEGER.fullmatch(row.cell(position)) for row in self.rows)
        values = [int(match[1]) for match in matches if match]
        steps = sum(below == above + 1 for above, below in pairwise(values))
        return bool(values) and 2 * steps >= len(self.rows) - 1

    def _index_column(self, numeric: list[int], chosen: int | None) -> int | None:
        others = [place for place in numeric if place != chosen]
        if not others or (chosen is None and len(numeric) == 1):
            named_index = chosen is None and others and self._name(others[0]) in _INDEX_NAMES
            if named_index and (any(self.header[1:]) or self._counts_up(others[0])):
                place = self.rows[0].place
                raise InputError(f"{place}: there are indices but no terms; add them, or choose a column with --column")
            return None
        for name in _INDEX_NAMES:
            if named := [place for place in others if self._name(place) == name]:
                return named[0]
        if len(others) > 1 and self._name(others[0]) in _ROW_NUMBER_NAMES and self._counts_up(others[1]):
            return others[1] if chosen is not None or len(others) > 2 else others[0]
        return others[0] if others[0] == numeric[0] and self._counts_up(others[0]) else None

    def _only_data_column(self, numeric: list[int], index: int | None) -> int:
        top = self.rows[0]
        if len(numeric) > 1 and not self.header and all(GROUPED.fullmatch(row.text.strip()) for row in self.rows):
            problem = f"may be one number with a thousands separator; {SEPARATOR_FIX}, or choose a column with --column"
            raise refusal(top.place, top.text, problem)
        candidates = [place for place in numeric if place != index]
        if len(candidates) > 1 and self._name(candidates[0]) in _ROW_NUMBER_NAMES and self._counts_up(candidates[0]):
            del candidates[0]
        if not candidates:
            raise refusal(top.place, top.text, "holds no terms; give integers or fractions")
        if len(candidates) == 1:
            # Next to text, a lone column of numbers may be the indices of terms that could not be read.
            for row in self.rows if index is None and not self.header else ():
                if text := next(filter(None, row.cells[candidates[0] + 1 :]), None):
                    raise refusal(row.place, text, "is not an integer or a fraction; correct it, or use --column")
            return candidates[0]
        cause = "several columns hold numbers"
        if index is None:
            cause += ", and the first does not count up by one as indices do"
        problem = (
            f"starts a table in which {cause}; choose one of {self._listed(candidates)} with --column, "
            f"put a list in brackets, or {SEPARATOR_FIX}"
        )
        raise refusal(top.place, top.text, problem)


def split(heading: Line | None, lines: list[Line], delimiter: str | None) -> Table:
    """The cells of the lines, and of the line above them if that is a header rather than a title."""
    delimiter = delimiter or _delimiter(lines)
    rows = [Row(number, line, _cells(number, line, delimiter)) for number, line in lines]
    header = _cells(*heading, delimiter) if heading else []
    if delimiter == _BLANKS:
        if heading and len(header) == rows[0].filled and any(is_number(cell) for cell in header):
            raise refusal(f"line {heading[0]}", heading[1], "may be a damaged row; correct it, or start a title with #")
        if len(header) != rows[0].filled:
            whole = heading is not None and rows[0].filled == 1 and not re.search("[,;\t]", heading[1].strip())
            header = [unquoted(heading[1])] if heading and whole else []
    elif len(header) < rows[0].filled or (len(header) > 1 and not any(header[1:]) and rows[0].filled > 1):
        header = []
    return Table(header, rows, delimiter)


def _delimiter(lines: list[Line]) -> str:
    top = re.sub(r'"[^"]*+"', "x", lines[0][1])
    if "\t" in top.strip() and all("\t" in line or " " not in line.strip() for _, line in lines):
        return "\t"
    marks = [mark for mark in ";|," if mark in top]
    return marks[0] if marks else "\t" if all("\t" in line for _, line in lines[:2]) and "\t" in top else _BLANKS


def _cells(number: int, line: str, delimiter: str) -> list[str]:
    if delimiter == _BLANKS:
        line = line.replace("\t", " ").strip()
    if line.count(delimiter) > limits.TERMS.most and delimiter != _BLANKS:
        limits.TERMS.check(line.count(delimiter))
    if '"' not in line:
        cells = re.split(" +", line) if delimiter == _BLANKS else line.split(delimiter)
        return [unquoted(cell) for cell in cells]
    # The limit on a field is global to the csv module, so it is put back.
    before = csv.field_size_limit(max(len(line), csv.field_size_limit()))
    try:
        tidy = re.sub(rf'" ++(?={re.escape(delimiter)}|$)', '"', line) if delimiter != _BLANKS else line
        return [
            cell.strip() for cell in next(csv.reader([tidy], delimiter=delimiter, skipinitialspace=True, strict=True))
        ]
    except (csv.Error, ValueError):
        raise refusal(f"line {number}", line, "has a quotation mark out of place; keep each cell on one line") from None
    finally:
        csv.field_size_limit(before)
