"""The expression tree that both text and SymPy input become. Equality ignores positions."""

from __future__ import annotations

from dataclasses import dataclass, field

from flint import fmpq


@dataclass(frozen=True)
class Span:
    """The characters `start:end` of `source`."""

    source: str
    start: int
    end: int


@dataclass(frozen=True)
class Located:
    span: Span | None = field(default=None, compare=False, repr=False, kw_only=True)


@dataclass(frozen=True)
class Number(Located):
    """A non-negative literal. A decimal keeps the unit of its last digit: 1/100 for 1.50.

    A `rounded` one, such as 0.333... or the float 1/6, only stands near the number that is meant.
    """

    value: fmpq
    last_digit: fmpq | None = None
    rounded: bool = field(default=False, compare=False, repr=False, kw_only=True)

    @property
    def last_place(self) -> int:
        """The power of 10 of the last digit."""
        unit = self.last_digit or fmpq(1)
        return len(str(unit.p)) - len(str(unit.q))


@dataclass(frozen=True)
class Name(Located):
    """A variable, a parameter, a named object, or one of `oo`, `I`, `Pi` and `e`. `y''` has two primes."""

    name: str
    primes: int = 0


@dataclass(frozen=True)
class Call(Located):
    """A function under its canonical name, or a named object such as `a(n+1)` or `y'(0)`.

    A `foreign` sum is SymPy's, with a sign for reversed bounds. A `foreign` antiderivative has no fixed constant,
    and a `foreign` subs puts the point into the formula, whatever becomes of its branches.
    """

    name: str
    arguments: tuple[Expression, ...]
    primes: int = 0
    foreign: bool = field(default=False, compare=False, repr=False, kw_only=True)


@dataclass(frozen=True)
class Add(Located):
    terms: tuple[Expression, ...]


@dataclass(frozen=True)
class Negate(Located):
    operand: Expression


@dataclass(frozen=True)
class Multiply(Located):
    factors: tuple[Expression, ...]


@dataclass(frozen=True)
class Divide(Located):
    numerator: Expression
    denominator: Expression


@dataclass(frozen=True)
class Power(Located):
    base: Expression
    exponent: Expression


@dataclass(frozen=True)
class Vector(Located):
    """A bracketed list, as in `hypergeom([a, b], [c], z)`."""

    items: tuple[Expression, ...]


Expression = Number | Name | Call | Add | Negate | Multiply | Divide | Power | Vector


@dataclass(frozen=True)
class Clause(Located):
    """A bare expression, or a chain such as `a(0) = a(1) = 1`. `for n > 2` gives `index` n, `valid_from` 3.

    A claim in several integer variables has the inequalities of its range as `bounds`, and the letters that it
    calls `integers`.
    """

    sides: tuple[Expression, ...]
    relations: tuple[str, ...] = ()
    valid_from: int | None = None
    bounds: tuple[Clause, ...] = ()
    integers: tuple[str, ...] = ()
    index: str | None = field(default=None, compare=False, repr=False, kw_only=True)
