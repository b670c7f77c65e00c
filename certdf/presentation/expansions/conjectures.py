"""Conjectured closed forms of real constants, found by lattice reduction. Nothing here is proved."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from math import gcd, log2
from typing import NamedTuple

from flint import acb, arb, ctx, fmpq, fmpz_mat, fmpz_poly

from certdf.algebra.decimals import BITS_PER_DIGIT, magnitude, nearest_integer
from certdf.algebra.numbers import Algebraic, Gaussian, Number, all_roots, is_real
from certdf.algebra.numbers.radicals import Surd, quadratic_surd
from certdf.growth.recurrences.expansion import Expansion
from certdf.language.printing import printed
from certdf.language.tree import Expression, Name
from certdf.presentation.expansions.names import Named
from certdf.presentation.expansions.real_numbers import surd_tree
from certdf.presentation.trees import ONE, PI, call, combination, power, product, radical, truncated

_SEARCH_BITS = 400  # Any further bits only check what was found.
_CHECKED_BITS = 40_000
_MARGIN_BITS = 10
_SHARE_OF_BITS = 0.6  # A form may take this share of the known bits to write down. A chance fit takes them all.
_PRIMES = (2, 3, 5, 7)
_FURTHER_PRIMES = (11, 13, 17, 19, 23)
_UNITS = ((1, 2, 1), (2, 3, 1), (1, 5, 2))  # (a + sqrt(d))/c
_LARGEST_DENOMINATOR = 12
_LARGEST_DEGREE = 8
_LARGEST_POWER_OF_PI = 3


class Suggestion(NamedTuple):
    """A formula in the input language that agrees with the constant to `digits` significant digits."""

    text: str
    digits: int


class _Form(NamedTuple):
    """A positive number, with the bits that it takes to single it out."""

    tree: Expression
    value: arb
    cost: float = 0

    def times(self, other: "_Form") -> "_Form":
        return _Form(product(self.tree, other.tree), self.value * other.value, self.cost + other.cost)

    def raised(self, exponent: fmpq) -> "_Form":
        is_exponential = self.tree == Name("e") and abs(exponent) not in (0, 1)
        tree = call("exp", product(exponent)) if is_exponential else power(self.tree, exponent)
        cost = _cost((exponent.p, exponent.q)) if exponent else 0
        return _Form(tree, self.value ** arb(exponent), cost)


def suggest(ball: acb, generator: Number | None = None, denominators: Iterable[int] = ()) -> Suggestion | None:
    """An algebraic number times powers of Pi, of e and of Gamma at fractions with the denominators 3, 4 or those given.

    The algebraic number is also sought in the field of `generator`. None unless far simpler than the digits known.
    """
    if not ball.is_finite() or not ball.imag.contains(0) or ball.real.contains(0):
        return None
    bits = min(ball.real.rel_accuracy_bits(), _SEARCH_BITS if ball.real.is_exact() else _CHECKED_BITS)
    wanted = sorted({3, 4} | {q for q in denominators if 2 < q <= _LARGEST_DENOMINATOR})
    with ctx.workprec(max(bits, 0) + 64):
        search = _Search(abs(ball.real), min(bits, _SEARCH_BITS))
        search.products(wanted)
        search.algebraic_multiples(wanted, generator)
        if search.best is None:
            return None
        error = abs(search.best.value / search.target - 1)
        digits = int(min(bits, -magnitude(error)) / BITS_PER_DIGIT)
    return Suggestion(printed(product(1 if ball.real > 0 else -1, search.best.tree)), digits)


def suggestions(expansion: Expansion) -> list[str]:
    """A line for each constant of a real solution that seems to have a closed form."""
    lines = []
    for solution, constant, _, _ in expansion.terms:
        if not is_real(solution.root):
            continue
        exponent = solution.family.exponent
        # Stirling's formula adds k/2 to the exponent of n!^k n^a, whose Gamma values are those of a.
        denominators = [int((exponent[0] - shift).q) for shift in (0, solution.family.power / 2)]
        rate = solution.number(solution.family.rate)
        if found := suggest(constant, rate if isinstance(rate, Algebraic) else solution.root, denominators):
            shown = printed(truncated(constant.real, min(found.digits - 2, 10)))
            lines.append(f"conjecture: {shown}... = {found.text}, to {found.digits} digits")
    return list(dict.fromkeys(lines))


class _Search:
    """Keeps the cheapest form that agrees with a positive target."""

    def __init__(self, target: arb, bits: int) -> None:
        self.target, self.bits = target, bits
        self.best: _Form | None = None
        self.budget = _SHARE_OF_BITS * bits - _MARGIN_BITS

    def offer(self, form: _Form) -> None:
        if form.cost < self.budget and form.value.is_finite() and form.value.overlaps(self.target):
            self.best, self.budget = form, form.cost

    def products(self, denominators: Sequence[int]) -> None:
        """Products of rational powers, from a relation between logarithms."""
        units = [_Form(surd_tree(Surd(fmpq(a, c), fmpq(d, c * c), 1)), (a + arb(d).sqrt()) / c) for a, d, c in _UNITS]
        gammas = [
            [],
            *([_gamma(fraction)] for q in denominators for fraction in _fractions(q)),
            *([_gamma(fraction) for fraction in _fractions(q) if 2 * fraction < 1] for q in denominators if q > 4),
            [_gamma(fmpq(1, 3)), _gamma(fmpq(1, 4))],
        ]
        for place, values in enumerate(gammas):
            self._product(_PRIMES, [], values, log2(1 + place))
            self._product(_PRIMES + _FURTHER_PRIMES, [], values, log2(1 + place))
            for unit in units:
                self._product(_PRIMES, [unit], values, log2(1 + place) + 2)

    def _product(self, primes: Sequence[int], units: list[_Form], gammas: list[_Form], cost: float) -> None:
        others = [_pi(), _e(), *units, *gammas]
        logarithms = [self.target.log(), *(form.value.log() for form in others), *(arb(p).log() for p in primes)]
        relation = self._relation(logarithms, self.bits)
        cost += _cost(relation)
        if relation[0] == 0 or cost >= self.budget:
            return
        exponents = [fmpq(-c, relation[0]) for c in relation[1:]]
        whole = exponents[len(others) - len(gammas) : len(others)]
        if (4 * exponents[0]).q > 1 or any(exponent.q > 1 for exponent in whole) or max(map(abs, relation)) > 1000:
            return
        index, radicand = abs(relation[0]), fmpq(1)
        for prime, exponent in zip(primes, exponents[len(others) :], strict=True):
            radicand *= fmpq(prime) ** int((exponent * index).p)
        form = _Form(radical(radicand, index), arb(radicand).root(index))
        factors = [other.raised(exponent) for other, exponent in zip(others, exponents, strict=False)]
        for factor in (*factors[2:], *factors[:2]):
            form = form.times(factor)
        self.offer(form._replace(cost=cost))

    def algebraic_multiples(self, denominators: Sequence[int], generator: Number | None) -> None:
        """A root of a polynomial, or its square root or fourth root, times a simple transcendental number."""
        if not isinstance(generator, Algebraic) or len(generator.coefficients) < 4 or not is_real(generator):
            generator = None
        for factor, plain in sorted(_transcendental_factors(denominators), key=lambda pair: pair[0].cost):
            if factor.cost >= self.budget:
                break
            quotient = self.target / factor.value
            if abs(magnitude(quotient)) > self.budget:
                continue
            for index in (1, 2, 4):
                value = quotient**index
                found = [self._root(value, degree) for degree in ((2, 4, _LARGEST_DEGREE) if plain else (2,))]
                if generator is not None:
                    found.append(self._element(value, generator))
                for form in filter(None, found):
                    root = form.raised(fmpq(1, index))
                    self.offer(root._replace(cost=form.cost + log2(index) + 1).times(factor))

    def _root(self, value: arb, degree: int) -> _Form | None:
        small = value if value < 1 else 1 / value
        relation = self._relation([small**k for k in range(degree + 1)], self.bits)
        if _cost(relation) >= self.budget:
            return None
        for root in all_roots(fmpz_poly(relation if value < 1 else relation[::-1])):
            ball = root.ball()
            if ball.imag.is_zero() and ball.real.overlaps(value):
                return _Form(_real_number(root), ball.real, _cost(root.polynomial.coeffs()))
        return None

    def _element(self, value: arb, generator: Algebraic) -> _Form | None:
        powers = [generator.ball().real ** k for k in range(generator.polynomial.degree())]
        below, *above = self._relation([-value, *powers], self.bits - max(magnitude(value), 0))
        if below == 0 or (cost := _cost((below, *above))) >= self.budget:
            return None
        name = _real_number(generator)
        tree = combination(product(fmpq(c, below), power(name, k)) for k, c in enumerate(above))
        return _Form(tree, sum(c * part for c, part in zip(above, powers, strict=True)) / below, cost)

    @staticmethod
    def _relation(values: Sequence[arb], bits: int) -> list[int]:
        """Small integers that combine the values to about 2^-bits. They mean nothing unless they are very small."""
        scale, size = arb((1, bits - 4)), len(values)
        rows = [[*(int(i == j) for j in range(size)), nearest_integer(values[i] * scale)] for i in range(size)]
        reduced = fmpz_mat(rows).lll()
        return [int(reduced[0, j]) for j in range(size)]


def _transcendental_factors(denominators: Sequence[int]) -> Iterator[tuple[_Form, bool]]:
    """Each with whether it is a bare power of Pi, which earns it a search in higher degrees."""
    gammas = (
        _gamma(fraction).raised(fmpq(exponent))
        for q in denominators
        for fraction in _fractions(q)
        for exponent in ((-1, 1, -2, 2, -3, 3) if fraction.p == 1 else (-1, 1))
    )
    exponentials = (_e().raised(fmpq(p, q)) for q in (1, 2, 3, 4, 8) for p in range(-3, 4) if p and gcd(p, q) == 1)
    pi, halves = _pi(), range(-2 * _LARGEST_POWER_OF_PI, 2 * _LARGEST_POWER_OF_PI + 1)
    powers = [pi.raised(fmpq(k, 2)) for k in halves]
    for other in chain([_Form(ONE, arb(1))], gammas, exponentials):
        yield from ((other.times(part), other.tree == ONE) for part in powers)


def _real_number(number: Gaussian | Algebraic) -> Expression:
    if isinstance(number, Gaussian):
        return product(number.re)
    if len(number.coefficients) == 3:
        _, b, a = number.coefficients
        return surd_tree(quadratic_surd(number.polynomial, 1 if number.ball().real > fmpq(-b, 2 * a) else -1))
    return Named(number, "value").root()


def _cost(integers: Iterable[int]) -> float:
    return sum(log2(2 * abs(int(integer)) + 1) + 1 for integer in integers)


def _fractions(denominator: int) -> list[fmpq]:
    return [fmpq(p, denominator) for p in range(1, denominator) if gcd(p, denominator) == 1]


def _gamma(argument: fmpq) -> _Form:
    return _Form(call("Gamma", product(argument)), arb.gamma_fmpq(argument))


def _pi() -> _Form:
    return _Form(PI, arb.pi())


def _e() -> _Form:
    return _Form(Name("e"), arb.const_e())
