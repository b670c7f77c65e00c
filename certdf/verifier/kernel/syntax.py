"""Strict reading of JSON values (spec/format.md, Syntax)."""

import json
import re
from collections import Counter
from collections.abc import Callable, Collection
from typing import Any, NamedTuple, TypeVar

from .stops import Rejection, located, require, shown

T = TypeVar("T")

NAME = "[A-Za-z][A-Za-z0-9_]{0,31}"


class Line(NamedTuple):
    """step·n + offset."""

    step: int
    offset: int

    def at(self, n: int) -> int:
        return self.step * n + self.offset


def load(data: bytes | str) -> Any:
    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        for key, count in Counter(key for key, _ in pairs).items():
            require(count == 1, f"the key {shown(key)} is repeated")
        return dict(pairs)

    def short(digits: str) -> int:
        require(re.fullmatch("-?[0-9]{1,18}", digits), f"{shown(digits)} is not an integer below 10^18")
        return int(digits)

    try:
        text = (data if isinstance(data, str) else data.decode()).removeprefix("\ufeff")
        return json.loads(text, object_pairs_hook=unique, parse_int=short, parse_float=short, parse_constant=short)
    except ValueError as error:
        raise Rejection(f"this is not JSON in UTF-8: {error}") from None


def typed(value: Any, kind: type[T]) -> T:
    """The value, which has exactly this type: a boolean is no integer."""
    if type(value) is not kind:
        raise Rejection(f"expected {kind.__name__}, found {shown(value)}")
    return value


def integer(value: Any, least: int | None = None) -> int:
    require(typed(value, int) >= (value if least is None else least), f"{value} is less than {least}")
    return value


def choice(value: Any, options: Collection[str]) -> str:
    require(typed(value, str) in options, f"{shown(value)} is not known")
    return value


def null(value: Any) -> None:
    require(value is None, "expected null")


def pair(value: Any, second: Callable[[Any], T]) -> tuple[int, T]:
    require(len(typed(value, list)) == 2, "expected a pair")
    return integer(value[0]), second(value[1])


def line(value: Any) -> Line:
    return Line(*pair(value, integer))


class Fields:
    """A JSON object. Each key is read through a reader that checks it, and `values` keeps what was read."""

    def __init__(self, value: Any) -> None:
        self.unread: dict[str, Any] = dict(typed(value, dict))
        self.values: dict[str, Any] = {}
        self.written: dict[str, Any] = value

    def get(self, key: str, reader: Callable[..., T], *arguments: Any) -> T:
        require(key in self.unread, f"the key {key} is missing")
        with located(key):
            self.values[key] = value = reader(self.unread.pop(key), *arguments)
        return value

    def each(self, key: str, reader: Callable[..., T], *arguments: Any, least: int = 0) -> list[T]:
        items = self.get(key, lambda value: [reader(item, *arguments) for item in typed(value, list)])
        require(len(items) >= least, f"{key} is empty")
        return items

    def optional(self, key: str, reader: Callable[[Any], T]) -> T | None:
        return self.get(key, lambda value: None if value is None else reader(value))

    def if_present(self, key: str, reader: Callable[..., T], *arguments: Any) -> T | None:
        """For a key that a certificate may leave out."""
        return self.get(key, reader, *arguments) if key in self.unread else None

    def as_written(self, *keys: str) -> dict[str, Any]:
        """The JSON values of those of these keys that are given. A long number is not converted back to text."""
        return {key: self.written[key] for key in keys if key in self.written}

    def finish(self) -> None:
        require(not self.unread, f"the key {shown(next(iter(self.unread), ''))} is not known")
