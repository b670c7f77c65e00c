"""Whether the assumptions on a SymPy symbol allow the values that certdf's answers speak of."""

from collections.abc import Iterator
from typing import Any, Literal

from certdf.errors import Undecided
from certdf.language.sympy_input import admits, symbol_named

_Role = Literal["sequence", "series", "parameter"]

# SymPy's assumptions tell only a few classes of numbers apart, so one member stands for each infinite class.
_LARGE_INDICES = (1000, 1001, 1009)  # even, odd and composite, prime

_REASONS = {
    "sequence": "it is the index here, which runs over the integers upwards, and they exclude all large positive ones",
    "series": "it is the variable of a series here, which is read for small positive values, and they exclude those",
    "parameter": "certdf reads a symbol as an indeterminate, and they leave it only finitely many values",
}


def check_assumptions(source: object, letter: str, kind: Literal["sequence", "series"]) -> None:
    """Refuse a symbol of that name which cannot be the index of a sequence, or the variable of a series."""
    if (symbol := symbol_named(source, letter)) is not None:
        _require_fit(symbol, kind)


def check_parameters(source: object) -> None:
    """Refuse a symbol with finitely many values: what differs in an indeterminate may agree at all of them."""
    for item in source if isinstance(source, list | tuple) else (source,):
        for symbol in sorted(getattr(item, "free_symbols", ()), key=str):
            _require_fit(symbol, "parameter")


def skips_indices(source: object, letter: str) -> bool:
    """Whether the symbol of that name excludes arbitrarily large integers, as an even one does."""
    symbol = symbol_named(source, letter)
    return symbol is not None and not all(admits(symbol, index) for index in _LARGE_INDICES)


def is_restricted(symbol: Any) -> bool:
    """Whether this is a symbol whose assumptions keep it from ranging over the complex plane."""
    return symbol is not None and not set(symbol.assumptions0) <= {"commutative", "complex", "finite", "infinite"}


def sample_values(symbol: Any, prefer_integers: bool) -> list[Any]:
    """A few simple numbers that the assumptions allow."""
    import sympy

    def allowed(*sizes: Any) -> list[Any]:
        units = (1, -1, sympy.I, 1 + sympy.I)
        return [value for size in sizes for unit in units if admits(symbol, value := sympy.S(size) * unit)]

    whole = allowed(*range(2, 16))
    integers = sorted((value for value in whole if value.is_Integer), key=lambda value: bool(value < 0))
    if integers and (prefer_integers or symbol.is_integer):
        return integers
    fractions = (sympy.Rational(*pair) for pair in ((1, 3), (7, 5), (9, 2)))
    return [*allowed(*fractions, sympy.sqrt(2), sympy.pi / 7, sympy.E), *whole]


def _require_fit(symbol: Any, role: _Role) -> None:
    # One that does not commute belongs to an operator, and stands for no number.
    if symbol.is_commutative and not any(admits(symbol, value) for value in _values(role)):
        raise Undecided(f"the assumptions on the symbol {symbol} do not fit: {_REASONS[role]}; use a plain Symbol")


def _values(role: _Role) -> Iterator[Any]:
    import sympy

    if role != "series":
        yield from _LARGE_INDICES
    if role != "sequence":
        yield from (size / 1000 for size in (sympy.S.One, sympy.sqrt(2), sympy.pi))
    if role == "parameter":
        for size in (*_values("sequence"), *_values("series")):
            yield from (-size, sympy.I * size, 1 + sympy.I * size)
