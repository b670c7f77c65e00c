"""Limits on the size of a job, and the one factor that raises them all (docs/limits.md)."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from math import log10
from typing import NamedTuple

from certdf.errors import InputError, LimitExceeded

MAX_EFFORT = 1000
_MOST_SECONDS = _MOST_MEGABYTES = 1_000_000
_effort: ContextVar[int] = ContextVar("effort", default=1)


def current_effort() -> int:
    return _effort.get()


@contextmanager
def effort(factor: int) -> Iterator[None]:
    """Multiply the limits on size and work by `factor` inside a `with` block."""
    if not isinstance(factor, int) or not 1 <= factor <= MAX_EFFORT:
        raise InputError(f"the effort must be an integer from 1 to {MAX_EFFORT}")
    token = _effort.set(factor)
    try:
        yield
    finally:
        _effort.reset(token)


class Limit(NamedTuple):
    subject: str
    default: int

    @property
    def most(self) -> int:
        return self.default * current_effort()

    def check(self, size: int) -> None:
        if abs(size) > self.most:
            shown = str(abs(size)) if abs(size) < 10**18 else f"about 10^{int(log10(int(abs(size))))}"
            raise LimitExceeded(f"{self.subject} is {shown}, past the limit of {self.most} (--effort raises it)")


def check_index(*values: int) -> None:
    """A certificate cannot state a larger one, and Python cannot even print one of 4,300 digits."""
    if any(abs(value) >= 10**18 for value in values):
        raise LimitExceeded("an index or exponent is past the limit of 10^18, which no effort raises")


def check_digits(digits: int) -> None:
    if digits < 1:
        raise InputError("the number of digits must be at least 1")
    DIGITS.check(digits)


class Allowance(NamedTuple):
    """The time and memory for a piece of work that runs in a process of its own."""

    seconds: float
    megabytes: int


def check_allowance(seconds: float | None, megabytes: int | None) -> None:
    if seconds is not None and not 0 < seconds <= _MOST_SECONDS:
        raise InputError(f"the timeout must be more than 0 and at most {_MOST_SECONDS} seconds")
    if megabytes is not None and not (isinstance(megabytes, int) and 0 < megabytes <= _MOST_MEGABYTES):
        raise InputError(f"the memory limit must be an integer from 1 to {_MOST_MEGABYTES} megabytes")


COMMAND = Allowance(600, 4000)

DEGREE = Limit("the degree of a polynomial", 10_000)
MONOMIALS = Limit("the number of monomials in a polynomial", 200_000)
BITS = Limit("the size of a number in bits", 100_000_000)
ORDER = Limit("the order of an operator", 200)
DIMENSION = Limit("the dimension of a closure", 1000)
SHIFT = Limit("a shift of the index", 2000)
EXCEPTIONAL_INDEX = Limit("the last index that has to be checked term by term", 10_000)
TERMS = Limit("the number of terms", 100_000)
TOTAL_BITS = Limit("the size of all terms together in bits", 1_000_000_000)
FAR_INDEX = Limit("the index of a term", 10_000_000)
FILE_BYTES = Limit("the size of a file in bytes", 300_000_000)
TEXT_BYTES = Limit("the size of a file of formulas or terms in bytes", 50_000_000)
LINES = Limit("the number of lines of formulas or terms", 400_000)
DIGITS = Limit("the number of digits", 1_000_000)
NUMERICAL_ORDER = Limit("the order of an equation to continue", 40)
NUMERICAL_DEGREE = Limit("the degree of an equation to continue", 400)
EXPONENT = Limit("the size of a local exponent", 2000)
STEPS = Limit("the number of steps along a path", 4000)
SERIES_TERMS = Limit("the number of terms of a local series", 10_000_000)
GROWTH = Limit("the estimated logarithm of the growth of solutions along a segment", 200_000)
