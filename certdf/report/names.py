"""The numbers of a formula that have no short exact form: their names, and the sentences that explain them."""

from itertools import count
from typing import Literal, NamedTuple

from flint import arb, ctx, fmpq

from certdf.algebra.decimals import decade, rounded
from certdf.algebra.numbers import Algebraic
from certdf.language.tree import Expression, Name
from certdf.report.trees import ZERO, call, decimal, polynomial, product, total, truncated

Aspect = Literal["value", "modulus", "argument"]
Sentence = tuple[str | Expression, ...]

_SHOWN_DIGITS = 10


class Named(NamedTuple):
    """A real algebraic number, or the modulus or argument of a non-real one."""

    number: Algebraic
    aspect: Aspect

    def ball(self) -> arb:
        ball = self.number.ball()
        return {"value": ball.real, "modulus": abs(ball), "argument": ball.arg()}[self.aspect]

    def near(self) -> Expression:
        re, im = (ZERO if part == "0" else decimal(part) for part in self.number.near())
        return total((re, product(im, Name("I"))))

    def root(self) -> Expression:
        return call("root", polynomial(self.number.polynomial, Name("z")), self.near())

    def spelled_out(self, digits: int) -> Expression:
        if self.aspect == "value":
            return self.root()
        with ctx.workprec(4 * digits + 64):
            ball = self.ball()
            return decimal(rounded(ball, decade(abs(ball)) - digits))

    def sentence(self, name: Name) -> Sentence:
        # Close roots need more digits to be told apart.
        needed = len(self.number.near()[0].partition("e")[0].lstrip("-0.").replace(".", "")) - 1
        with ctx.workprec(4 * needed + 128):
            start = (name, " = ", truncated(self.ball(), max(needed, _SHOWN_DIGITS)), "...")
        if self.aspect == "value":
            return (*start, " is a root of ", polynomial(self.number.polynomial, name))
        equation = polynomial(self.number.polynomial, Name("z"))
        return (*start, f" is the {self.aspect} of the root of ", equation, " near ", self.near())


class Names:
    """Hands out names. With `digits`, it spells each number out instead, to that many digits if it has to round."""

    def __init__(self, index: str, digits: int | None = None) -> None:
        self.digits = digits
        self.numbers: dict[Named, Name] = {}
        self.unknowns: dict[Name, Expression] = {}
        self._taken = {index}

    def of(self, number: Algebraic, aspect: Aspect, letter: str) -> Expression:
        named = Named(number, aspect)
        if self.digits is not None:
            return named.spelled_out(self.digits)
        if named not in self.numbers:
            self.numbers[named] = self._fresh(letter, numbered=False)
        return self.numbers[named]

    def unknown(self, radius: arb) -> Expression:
        """A constant that is at most `radius` in modulus, and may be 0."""
        with ctx.workprec(80):
            unit = decade(radius)
            # The slack keeps the rounding of 10^unit from turning 1 into 2.
            while (leading := (radius.mid() / arb(10) ** unit - fmpq(1, 10**6)).mid().ceil().unique_fmpz()) > 9:
                unit += 1
        if self.digits is not None:
            return decimal(f"0e{unit + (leading > 1)}")
        name = self._fresh("c", numbered=True)
        self.unknowns[name] = decimal(f"{leading}e{unit}")
        return name

    def sentences(self, used: set[str]) -> list[Sentence]:
        known = [named.sentence(name) for named, name in self.numbers.items() if name.name in used]
        return known + [("|", name, "|", " <= ", bound, ", and it may be 0") for name, bound in self.unknowns.items()]

    def _fresh(self, letter: str, numbered: bool) -> Name:
        candidates = (f"{letter}{k}" if numbered or k > 1 else letter for k in count(1))
        name = next(candidate for candidate in candidates if candidate not in self._taken)
        self._taken.add(name)
        return Name(name)
