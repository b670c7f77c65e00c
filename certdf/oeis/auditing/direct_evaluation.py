"""The value of a formula at one index, by plain arithmetic. No claim is faulted unless this agrees with the proof."""

from collections.abc import Callable, Mapping
from fractions import Fraction
from math import ceil, comb, factorial, floor, prod

from flint import fmpz

from certdf.api.reading import sequence
from certdf.errors import CertdfError
from certdf.language.printing import printed
from certdf.language.traversal import free_names, literal, substitute, subtrees
from certdf.language.tree import Add, Call, Divide, Expression, Multiply, Name, Negate, Number, Power, Vector

Terms = Mapping[int, Fraction]

_STEPS = 400_000  # for all evaluations of one formula
_DELEGATION_STEPS = 12_000
_LARGEST_ARGUMENT = 2000
_MOST_BITS = 100_000


class Undefined(Exception):
    """The formula has no value at this index, or needs a term that is not known."""


class Unavailable(Exception):
    """The value is not rational, or too costly."""


class Calculator:
    """`conventional` collects the indices at which a value depends on a convention in which authors differ."""

    def __init__(self) -> None:
        self.conventional: set[int] = set()
        self._index = 0
        self._steps = 0
        self._terms: Terms = {}
        self._delegated: dict[str, Fraction] = {}

    def at(self, tree: Expression, index: int, terms: Terms) -> Fraction:
        self._index, self._terms = index, terms
        try:
            return self._value(tree, {"n": Fraction(index)})
        except ZeroDivisionError:
            raise Undefined from None

    def _note_convention(self, is_used: bool) -> None:
        if is_used:
            self.conventional.add(self._index)

    def _spend(self, steps: int) -> None:
        self._steps += steps
        if self._steps > _STEPS:
            raise Unavailable

    def _value(self, tree: Expression, letters: dict[str, Fraction]) -> Fraction:
        value = self._unbounded(tree, letters)
        bits = value.numerator.bit_length() + value.denominator.bit_length()
        self._spend(1 + (bits // 1000) ** 2 if bits < _MOST_BITS else _STEPS)
        return value

    def _unbounded(self, tree: Expression, letters: dict[str, Fraction]) -> Fraction:
        match tree:
            case Number(value):
                return Fraction(int(value.p), int(value.q))
            case Name(name, 0) if name in letters:
                return letters[name]
            case Negate(operand):
                return -self._value(operand, letters)
            case Add(terms):
                return sum((self._value(term, letters) for term in terms), Fraction(0))
            case Multiply(factors):
                return self._product([self._value(factor, letters) for factor in factors])
            case Divide(numerator, denominator):
                return self._value(numerator, letters) / self._value(denominator, letters)
            case Power(base, exponent):
                return _power(self._value(base, letters), self._value(exponent, letters))
            case Call("sum" | "product", (body, Name(letter), low, high)):
                first, last = ceil(self._value(low, letters)), floor(self._value(high, letters))
                self._note_convention(last < first - 1)
                values = [self._value(body, {**letters, letter: Fraction(k)}) for k in range(first, last + 1)]
                return sum(values, Fraction(0)) if tree.name == "sum" else self._product(values)
            case Call("hypergeom", (Vector(upper), Vector(lower), point)):
                lists = ([self._value(part, letters) for part in parts] for parts in (upper, lower))
                return self._terminating(next(lists), next(lists), self._value(point, letters))
            case Call("a", (index,)):
                place = self._value(index, letters)
                if place.denominator != 1 or int(place) not in self._terms:
                    raise Undefined
                return self._terms[int(place)]
            case Call("binomial", (top, bottom)):
                return self._binomial(self._value(top, letters), self._value(bottom, letters))
            case Call(name, (argument,)) if name in _OF_ONE_NUMBER:
                return Fraction(_OF_ONE_NUMBER[name](self._value(argument, letters)))
            case Call(name) if name not in ("sum", "integral"):
                return self._delegate(tree, letters)
        raise Unavailable

    def _product(self, values: list[Fraction]) -> Fraction:
        if sum(value.numerator.bit_length() + value.denominator.bit_length() for value in values) > _MOST_BITS:
            raise Unavailable
        return prod(values, start=Fraction(1))

    def _binomial(self, top: Fraction, bottom: Fraction) -> Fraction:
        if bottom.denominator != 1 or max(abs(top), abs(bottom)) > _LARGEST_ARGUMENT:
            raise Unavailable
        self._note_convention(top < 0 and top.denominator == 1)
        if bottom < 0:
            return Fraction(0)
        if top >= 0 and top.denominator == 1:
            return Fraction(comb(int(top), int(bottom)))
        self._spend(int(bottom))
        return self._product([top - j for j in range(int(bottom))]) / factorial(int(bottom))

    def _terminating(self, upper: list[Fraction], lower: list[Fraction], point: Fraction) -> Fraction:
        length = min((-int(part) for part in upper if part <= 0 and part.denominator == 1), default=None)
        if length is None or length > _LARGEST_ARGUMENT:
            raise Unavailable
        self._note_convention(any(part <= 0 and part.denominator == 1 for part in lower))
        total = term = Fraction(1)
        for k in range(length):
            self._spend(len(upper) + len(lower) + 1)
            term = (
                self._product([term, point, *(part + k for part in upper)])
                / self._product([part + k for part in lower])
                / (k + 1)
            )
            total += term
        return total

    def _delegate(self, tree: Expression, letters: dict[str, Fraction]) -> Fraction:
        """With numbers for its letters, the library computes what it cannot handle for a general n."""
        if any(isinstance(part, Call) and part.name == "a" for part in subtrees(tree)):
            raise Unavailable
        text = printed(
            substitute(tree, {name: literal(int(letters[name])) for name in free_names(tree) & set(letters)})
        )
        if text not in self._delegated:
            self._spend(_DELEGATION_STEPS)
            try:
                value = sequence(text).term(0, verify=False).value
            except CertdfError:
                raise Unavailable from None
            if not isinstance(value, int | Fraction):
                raise Unavailable
            self._delegated[text] = Fraction(value)
        return self._delegated[text]


def _power(base: Fraction, exponent: Fraction) -> Fraction:
    bits = base.numerator.bit_length() + base.denominator.bit_length() - 2
    if exponent.denominator != 1 or abs(exponent) * max(bits, 1) > _MOST_BITS:
        raise Unavailable
    return base ** int(exponent)


def _natural(value: Fraction) -> int:
    if value.denominator != 1 or value > _LARGEST_ARGUMENT:
        raise Unavailable
    if value < 0:
        raise Undefined
    return int(value)


_OF_ONE_NUMBER: dict[str, Callable[[Fraction], int]] = {
    "floor": floor,
    "ceiling": ceil,
    "factorial": lambda n: factorial(_natural(n)),
    "Gamma": lambda n: factorial(_natural(n - 1)),
    "catalan": lambda n: comb(2 * _natural(n), int(n)) // (int(n) + 1),
    "fibonacci": lambda n: int(fmpz.fib_ui(_natural(n))),
    "lucas": lambda n: int(2 * fmpz.fib_ui(_natural(n) + 1) - fmpz.fib_ui(int(n))),
}


def truth(calculator: Calculator, sides: tuple[Expression, ...], terms: Terms, indices: range) -> dict[int, bool]:
    """Whether the equation holds, at each of the indices where it has a value, as far as that can be afforded."""
    table: dict[int, bool] = {}
    for index in indices:
        try:
            table[index] = calculator.at(sides[0], index, terms) == calculator.at(sides[1], index, terms)
        except (Undefined, Unavailable):
            continue
    return table
