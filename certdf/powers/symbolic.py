"""Certificates for entries of Arbogast's table, Bell polynomials and Faà di Bruno's formula (spec/powers.md)."""

from collections import deque
from collections.abc import Iterable, Iterator
from functools import cache
from math import factorial, prod
from typing import Any

from flint import fmpz

from certdf.errors import InputError
from certdf.limits import Limit
from certdf.powers import encoding, rules
from certdf.powers.rules import Polynomial

INDEX = Limit("the index of an entry of Arbogast's table", 1000)
MONOMIALS = Limit("the number of monomials in the result", 1_000_000)
VISITED = Limit("the number of monomials in the column above the entry", 5_000_000)

LETTERS = {"ordinary": "a", "partial_bell": "x", "complete_bell": "x", "faa_di_bruno": "g"}

Entry = tuple[int, int, Polynomial]


def entry(n: int, k: int) -> list[Entry]:
    _check_indices(0, n=n, k=k)
    if not 1 <= k <= n:
        return [(n, k, [(1, ())] if n == k else [])]
    MONOMIALS.check(_column_sizes(n, k)[-1])
    return [(m, k, polynomial) for m, polynomial in deque(rules.column(n, k), maxlen=1)]


def row(n: int) -> Iterable[Entry]:
    _check_indices(0, n=n)
    MONOMIALS.check(int(fmpz(n).partitions_p()))
    return ((n, k, polynomial) for k, polynomial in rules.zigzag(n)) if n else entry(0, 0)


def column(n: int, k: int) -> Iterator[Entry]:
    _check_indices(1, n=n, k=k)
    if k > n:
        raise InputError(f"the column {k} starts in row {k}, so n must be at least {k}")
    MONOMIALS.check(sum(_column_sizes(n, k)))
    return ((m, k, polynomial) for m, polynomial in rules.column(n, k))


def table(n: int) -> Iterator[Entry]:
    _check_indices(1, n=n)
    MONOMIALS.check(int(fmpz(n).partitions_p()))  # the last row alone refuses a large n at once
    MONOMIALS.check(sum(int(fmpz(m).partitions_p()) for m in range(1, n + 1)))
    return ((m, k, polynomial) for k in range(1, n + 1) for m, polynomial in rules.column(n, k))


def certify(form: str, entries: Iterable[Entry]) -> dict[str, Any]:
    """Each entry becomes text as it arrives, which takes far less memory than its monomials."""
    texts = {
        (n, k): _text(polynomial if form == "ordinary" else _exponential(n, k, polynomial), LETTERS[form])
        for n, k, polynomial in entries
    }
    listed = [{"n": n, "k": k, "polynomial": texts[n, k]} for n, k in sorted(texts)]
    return encoding.certificate("arbogast", {"form": form, "entries": listed})


def _check_indices(least: int, **indices: int) -> None:
    for name, index in indices.items():
        if index < least:
            raise InputError(f"{name} must be at least {least}")
        INDEX.check(index)


def _column_sizes(n: int, k: int) -> list[int]:
    """How many monomials A(m, k) has for m = k..n: the partitions of m - k into parts of at most k."""
    sizes = [1] * (n - k + 1)
    for part in range(2, min(k, n - k) + 1):
        for total in range(part, len(sizes)):
            sizes[total] += sizes[total - part]
        if sum(sizes) > VISITED.most:
            break  # they only grow
    VISITED.check(sum(sizes))
    return sizes


def _exponential(n: int, k: int, polynomial: Polynomial) -> Polynomial:
    """B(n, k) is n!/k! times A(n, k) at ai = xi/i!."""
    scale = factorial(n) // factorial(k)
    weight = cache(lambda factor: factorial(factor[0]) ** factor[1])
    return [(coefficient * scale // prod(map(weight, monomial)), monomial) for coefficient, monomial in polynomial]


def _text(polynomial: Polynomial, letter: str) -> str:
    spelled = cache(lambda factor: f"{letter}{factor[0]}^{factor[1]}".removesuffix("^1"))
    # fmpz prints any number of digits, and int does not.
    terms = ("*".join([str(fmpz(c)), *map(spelled, monomial)]).removeprefix("1*") for c, monomial in polynomial)
    return " + ".join(terms) or "0"
