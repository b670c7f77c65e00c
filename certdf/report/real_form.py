"""An expansion as one real expression tree, from which its text, SymPy and LaTeX forms all come."""

from typing import NamedTuple

from flint import acb, arb, fmpq, fmpq_poly

from certdf.algebra.decimals import decimal_ball
from certdf.asymptotic.expansion import Expansion, Term
from certdf.language.traversal import literal
from certdf.language.tree import Add, Divide, Expression, Name, Negate, Number, Power
from certdf.report.exact_numbers import ExactNumbers, Radical, conjugate, raised
from certdf.report.names import Names
from certdf.report.trees import ONE, ZERO, call, decimal, power, product, reliable, times_bracket, total

_SPARE_BITS = 512


class Part(NamedTuple):
    """The real part of `weight` times a term: the weight is 2 when the term stands for its conjugate too."""

    term: Term
    numbers: ExactNumbers
    weight: int


def claimed_digits(expansion: Expansion) -> int:
    parts = (term.claimed[key] for term in expansion.terms for key in ("re", "im"))
    return max((len(part.partition("e")[0].lstrip("-0.").replace(".", "")) for part in parts), default=0)


def precision(expansion: Expansion) -> int:
    return 4 * claimed_digits(expansion) + _SPARE_BITS


class RealForm:
    """Set the working precision to `precision(expansion)` around every use."""

    def __init__(self, expansion: Expansion, index: str, names: Names) -> None:
        self.expansion, self.n, self.names = expansion, Name(index), names
        self.parts = self._merged() if expansion.terms else []

    def kept_terms(self) -> Expression:
        return total(self._term(part, self._series(part)) for part in self.parts if part.term.kept)

    def leading_terms(self) -> Expression:
        if not self.parts:
            return ZERO
        exponents = [part.term.solution.ball(part.term.solution.family.exponent).real for part in self.parts]
        largest = [
            part
            for part, exponent in zip(self.parts, exponents, strict=True)
            if not any(exponent < other for other in exponents)
        ]
        log = max(map(_leading_log, largest))
        monomial = power(call("log", self.n), log)
        return total(self._term(part, (monomial, ZERO)) for part in largest if _leading_log(part) == log)

    def error_scale(self) -> Expression:
        if not self.parts:
            return ZERO
        first = next(part for part in self.parts if _mirrors(part.term, self.expansion.terms[0]))
        drop = fmpq(self.expansion.order, first.term.solution.family.ramification)
        return product(self._scale(first, drop), power(call("log", self.n), self.expansion.log))

    def _merged(self) -> list[Part]:
        terms = self.expansion.terms
        # All rates have one modulus, and a real rate is the best way to write it.
        readers = [ExactNumbers(term.solution, self.names) for term in terms]
        growth = min(readers, key=lambda numbers: _direction(numbers, numbers.solution.family.rate)).growth
        present = {(term.solution.position, term.solution.root) for term in terms}
        parts = []
        for term in terms:
            solution, family = term.solution, term.solution.family
            numbers, mirror = ExactNumbers(solution, self.names, growth), conjugate(solution.root)
            if mirror == solution.root or (solution.position, mirror) not in present:
                parts.append(Part(term, numbers, 1))
                continue
            frequencies = (family.rate, *reversed(family.stretch), family.exponent, fmpq_poly([0, 1]))
            if next(filter(None, (numbers.sign(element, imaginary=True) for element in frequencies))) > 0:
                parts.append(Part(term, numbers, 2))
        return sorted(parts, key=_place)

    def _scale(self, part: Part, drop: fmpq | int = 0) -> Expression:
        """|H(n)|/n^drop."""
        family, n = part.term.solution.family, self.n
        base = Divide(n, Name("e")) if family.power > 0 else Divide(Name("e"), n)
        stretch = self._stretch(part, imaginary=False)
        return product(
            power(base, product(abs(family.power), n)),
            self._exponential(part.numbers.growth),
            ONE if stretch == ZERO else call("exp", stretch),
            power(n, part.numbers.parameter(family.exponent - drop)[0]),
        )

    def _exponential(self, growth: Radical | Expression) -> Expression:
        match raised(growth, 1):
            case Divide(numerator, Number() as denominator) if numerator == ONE:
                return power(denominator, Negate(self.n))
            case Power(base, exponent):
                return power(base, product(exponent, self.n))
            case base if isinstance(growth, Radical) and base == call("sqrt", square := raised(growth, 2)):
                return power(square, product(fmpq(1, 2), self.n))
            case base:
                return power(base, self.n)

    def _stretch(self, part: Part, imaginary: bool) -> Expression:
        family = part.term.solution.family
        return total(
            product(part.numbers.parameter(coefficient)[imaginary], power(self.n, fmpq(t, family.ramification)))
            for t, coefficient in reversed(list(enumerate(family.stretch, 1)))
        )

    def _series(self, part: Part) -> tuple[Expression, Expression]:
        """The real and imaginary parts of the kept series, by falling size."""
        family = part.term.solution.family
        terms = [
            (part.numbers.parts(row[k]), power(call("log", self.n), log), power(self.n, fmpq(-k, family.ramification)))
            for k in range(part.term.kept)
            for log, row in reversed(list(enumerate(family.series)))
            if k < len(row) and row[k]
        ]
        real, imaginary = (total(product(parts[side], *monomial) for parts, *monomial in terms) for side in (0, 1))
        return real, imaginary

    def _term(self, part: Part, series: tuple[Expression, Expression]) -> Expression:
        family, numbers = part.term.solution.family, part.numbers
        direction, scale = _direction(numbers, family.rate), self._scale(part)
        if direction == 1:
            scale = product(Power(literal(-1), self.n), scale)
        phase = total(
            (
                product(numbers.argument(family.rate), self.n) if direction == 2 else ZERO,
                self._stretch(part, imaginary=True),
                product(numbers.parameter(family.exponent)[1], call("log", self.n)),
            )
        )
        if phase == ZERO:
            return times_bracket(product(self._real_constant(part.term), scale), series[0])
        return self._oscillation(part, scale, phase, series)

    def _real_constant(self, term: Term) -> Expression:
        """A real sequence has a real constant for each real solution."""
        claimed = decimal(term.claimed["re"])
        size, radius = claimed.operand if isinstance(claimed, Negate) else claimed, decimal(term.claimed["rad"])
        assert isinstance(size, Number) and isinstance(radius, Number) and size.last_digit is not None
        if size.value and radius.value <= size.last_digit:
            return claimed
        if (digits := reliable(_claimed_ball(term).real)) != ZERO:
            return digits
        return self.names.unknown(arb(size.value + radius.value))

    def _oscillation(
        self, part: Part, scale: Expression, phase: Expression, series: tuple[Expression, Expression]
    ) -> Expression:
        real, imaginary = series
        constant = part.weight * _claimed_ball(part.term)

        def wave(shift: Expression, sine: bool) -> Expression:
            """The real or imaginary part of exp(I*(phase + shift)) times the series."""
            cos, sin = (call(name, total((phase, shift))) for name in ("cos", "sin"))
            first, second = (sin, cos) if sine else (cos, product(-1, sin))
            return total((_modulated(first, real), _modulated(second, imaginary)))

        cosines, sines = reliable(constant.real), reliable(-constant.imag)
        if cosines == sines == ZERO:
            bounds = (
                part.weight * (abs(decimal_ball(part.term.claimed[key])) + _radius(part.term)) for key in ("re", "im")
            )
            cosines, sines = map(self.names.unknown, bounds)
        elif cosines == ZERO or sines == ZERO:
            return _scaled(total((cosines, sines)), scale, wave(ZERO, sine=cosines == ZERO))
        elif (isinstance(real, Add) or imaginary != ZERO) and not constant.real.contains(0):
            # One amplitude and one phase show each correction once, where two amplitudes would show it twice.
            amplitude = reliable(abs(constant) * constant.real.sgn())
            shift = reliable((constant.imag / constant.real).atan())
            if ZERO not in (amplitude, shift):
                return _scaled(amplitude, scale, wave(shift, sine=False))
        return times_bracket(scale, total((product(cosines, wave(ZERO, False)), product(sines, wave(ZERO, True)))))


def _place(part: Part) -> tuple[float, float]:
    """Larger terms come first, and among equals those that oscillate more slowly."""
    solution = part.term.solution
    rate = solution.ball(solution.family.rate)
    return -float(solution.ball(solution.family.exponent).real), abs(float(rate.mid().arg()))


def _modulated(wave: Expression, series: Expression) -> Expression:
    return product(wave, series) if isinstance(series, Add) else product(series, wave)


def _scaled(amplitude: Expression, scale: Expression, wave: Expression) -> Expression:
    return times_bracket(product(amplitude, scale), wave)


def _direction(numbers: ExactNumbers, element: fmpq_poly) -> int:
    """0 for a positive number, 1 for a negative one, and 2 for one that is not real."""
    return 2 if numbers.sign(element, imaginary=True) else int(numbers.sign(element) < 0)


def _mirrors(one: Term, other: Term) -> bool:
    """Whether the solutions are the same or conjugate."""
    root = other.solution.root
    return one.solution.position == other.solution.position and one.solution.root in (root, conjugate(root))


def _leading_log(part: Part) -> int:
    return max(log for log, row in enumerate(part.term.solution.family.series) if row and row[0])


def _radius(term: Term) -> arb:
    return decimal_ball(term.claimed["rad"])


def _claimed_ball(term: Term) -> acb:
    real, imaginary = (decimal_ball(term.claimed[key]) for key in ("re", "im"))
    noise = arb(0, _radius(term).upper())
    return acb(real + noise, imaginary + noise)
