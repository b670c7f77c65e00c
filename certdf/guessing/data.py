"""Terms as people have them: text in its usual forms, or Python values (docs/data.md)."""

from collections.abc import Iterable, Mapping, Set
from itertools import islice
from typing import NamedTuple, TypeVar

from flint import fmpq

from certdf import limits
from certdf.errors import InputError
from certdf.guessing.data_numbers import as_index, exact_value, first_of_consecutive
from certdf.guessing.data_text import read_written

Item = TypeVar("Item")


class Data(NamedTuple):
    """Consecutive terms of a sequence, and the index of the first."""

    first: int
    terms: list[fmpq]


def read_terms(source: object, *, offset: int | None = None, column: str | int | None = None) -> Data:
    """The terms in decoded text, in an iterable of exact numbers, or in a mapping from index to term.

    `offset` overrides the first index that the source states. `column` picks a column of a table, by its name in the
    header or its position from 1. Input that has two readings raises an InputError.
    """
    given = None if offset is None else as_index(exact_value(offset, "the offset"), "the offset")
    if isinstance(source, str):
        stated, terms = read_written(source, column)
    elif column is not None:
        raise InputError("a column can be chosen only in text that holds a table")
    else:
        stated, terms = _read_values(source)
    if not terms:
        raise InputError("there are no terms; give integers or fractions, such as 1, 1, 2, 5, 14")
    limits.TOTAL_BITS.check(sum(term.height_bits() for term in terms))
    return Data(given if given is not None else stated or 0, terms)


def _read_values(source: object) -> tuple[int | None, list[fmpq]]:
    # A pandas series is no Mapping, but its index counts too.
    items = source.items if isinstance(source, Mapping) else getattr(source, "items", None)
    if callable(items):
        pairs = [(as_index(exact_value(key, "an index"), "an index"), value) for key, value in _within_limit(items())]
        pairs.sort(key=lambda pair: pair[0])
        first = first_of_consecutive([("the mapping", index) for index, _ in pairs]) if pairs else None
        return first, [exact_value(value, f"index {index}") for index, value in pairs]
    if isinstance(source, bytes | bytearray | memoryview | Set) or not isinstance(source, Iterable):
        raise InputError(f"terms must be text, numbers in order or a mapping, not {type(source).__name__}")
    return None, [exact_value(value, f"item {place}") for place, value in enumerate(_within_limit(source), 1)]


def _within_limit(values: Iterable[Item]) -> list[Item]:
    taken = list(islice(values, limits.TERMS.most + 1))  # a generator may never end
    limits.TERMS.check(len(taken))
    return taken
