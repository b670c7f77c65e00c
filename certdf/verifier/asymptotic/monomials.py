"""The terms of a claimed formula, and the monomials of an analysed sequence (spec/asymptotic.md, `comparison`)."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, replace
from typing import Any

from flint import acb, arb, ctx, fmpq, fmpq_poly

from ..kernel.statement import Printer, Text
from ..kernel.stops import require
from ..kernel.syntax import Fields, integer
from ..numerical.balls import decimal, enclose, pay
from ..numerical.constants import Constants, rational
from .analysis import Analysis
from .growth_text import enclosure, fast, product, raised, slow
from .number_fields import Comparer, Number
from .number_names import NumberNames


@dataclass(frozen=True)
class Parameter:
    """Some number within `tolerance` of the one in `ball`. It is `exact` if that is given."""

    ball: acb
    tolerance: arb
    exact: Number | None
    text: Text

    def differs(self, other: Parameter) -> bool:
        gap = self.ball - other.ball
        return gap.is_finite() and abs(gap) > self.tolerance + other.tolerance

    def admits(self, other: Parameter, comparer: Comparer) -> bool:
        """Whether it may stand for the other one, which has no tolerance."""
        if self.exact and other.exact:
            return comparer.equal(self.exact, other.exact)
        return self.tolerance > 0 and abs(self.ball - other.ball) <= self.tolerance

    def real(self) -> arb:
        return self.ball.real + self.tolerance * arb(0, 1)


def known(number: Number, printer: Printer) -> Parameter:
    text = printer.quotient(-number.minimal[0]) if number.minimal.degree() == 1 else enclosure(number.ball)
    return Parameter(number.ball, arb(0), number, text)


def parameter(value: Any, reader: Constants, names: NumberNames, stem: str) -> Parameter:
    """One with a tolerance gets a name of its own, so that it is the same number wherever it is printed."""
    fields = Fields(value)
    constant, within = fields.get("value", reader.read), fields.get("within", decimal, reader.budget)
    fields.finish()
    tolerance, exact = enclose(within), None
    require(tolerance >= 0, "a tolerance is negative")
    if tolerance.is_zero() and (roots := constant.roots):
        exact = Number(fmpq_poly(roots.polynomial) / roots.polynomial.leading_coefficient(), constant.ball)
    meaning = f"is within {within} of {constant.text}"
    text = constant.text if tolerance.is_zero() else names.name(stem, meaning, identity=fields)
    return Parameter(constant.ball(), tolerance, exact, text)


ZERO = Parameter(acb(0), arb(0), Number(fmpq_poly([0, 1]), acb), Text("0"))


@dataclass(eq=False)
class Monomial:
    """c·(n/e)^(κn)·ρ^n·exp(Σ Q·n^γ)·n^α·log(n)^l, into which a factor n!^λ has gone as its equivalent."""

    coefficient: Parameter
    power: fmpq
    rate: Parameter
    stretch: dict[fmpq, Parameter]
    exponent: Parameter
    log: int
    factorial: fmpq

    def pairs(self, other: Monomial) -> list[tuple[Parameter, Parameter]]:
        stretch = [(self.stretch.get(t, ZERO), other.stretch.get(t, ZERO)) for t in self.stretch | other.stretch]
        return [(self.exponent, other.exponent), (self.rate, other.rate), *stretch]

    def apart(self, other: Monomial) -> bool:
        return (self.power, self.log) != (other.power, other.log) or any(a.differs(b) for a, b in self.pairs(other))

    def admits(self, other: Monomial, comparer: Comparer) -> bool:
        return not self.apart(other) and all(a.admits(b, comparer) for a, b in self.pairs(other))

    def at_least(self, other: Monomial, comparer: Comparer) -> bool:
        """Whether its (Re α, l) is certainly at least that of the other. Between exact ones this is always decided."""
        if self.exponent.exact and other.exponent.exact:
            return (comparer.order(self.exponent.exact, other.exponent.exact), self.log) >= (0, other.log)
        return self.exponent.real() > other.exponent.real()

    def text(self, printer: Printer) -> Text:
        """Without the coefficient, and as it was written."""
        factorial = raised(Text(f"{printer.graph.index}!"), printer.quotient(self.factorial))
        stretch = {t: c.text for t, c in self.stretch.items()}
        growth = fast(printer, self.power - self.factorial, self.rate.text, stretch)
        return product(factorial, growth, slow(printer, self.exponent.text, self.log))


def claimed_term(value: Any, reader: Constants, names: NumberNames) -> Monomial:
    fields, stretch = Fields(value), {}
    factorial, power = [fields.get(key, rational, reader.budget) for key in ("factorial", "power")]
    c = fields.get("constant", parameter, reader, names, "c")
    rate = fields.get("rate", parameter, reader, names, "w")
    alpha = fields.get("exponent", parameter, reader, names, "b")
    for entry in fields.each("stretch", Fields):
        degree = entry.get("degree", rational, reader.budget)
        require(0 < degree < 1 and degree not in stretch, "the degrees of a stretch are repeated, or not in (0, 1)")
        stretch[degree] = entry.get("coefficient", parameter, reader, names, "q")
        entry.finish()
    log = fields.get("log", integer, 0)
    fields.finish()
    pay(reader.budget, 1000, ctx.prec, ctx.prec)
    half, factor = factorial / 2, (2 * arb.pi()) ** (factorial / 2)
    require(factor.is_finite(), "the power of the factorial is too large")
    c = Parameter(c.ball * factor, c.tolerance * factor, None, c.text)
    alpha = replace(alpha, ball=alpha.ball + half, exact=alpha.exact and alpha.exact.plus(half))
    return Monomial(c, power + factorial, rate, stretch, alpha, log, factorial)


def monomials_of(analysis: Analysis) -> list[Monomial]:
    """The distinct monomials of the sequence, without those that are certainly smaller than the error."""
    printer, q = analysis.reader.printer, analysis.q
    # Equal exponents have the same minimal polynomial, so only few monomials need to be compared.
    groups: dict[tuple[int, str], list[Monomial]] = defaultdict(list)
    for phi, constant in analysis.constants.items():
        rate, stretch = known(phi.rate, printer), {fmpq(t, q): known(c, printer) for t, c in enumerate(phi.stretch, 1)}
        for log, k in phi.support:
            if phi.exponent.ball.real - fmpq(k, q) < analysis.floor:
                continue
            exponent, c = phi.exponent.plus(fmpq(-k, q)), constant * phi.series[log][k]
            monomial = Monomial(ZERO, phi.power, rate, stretch, known(exponent, printer), log, fmpq(0))
            group = groups[log, str(exponent.minimal)]
            pay(analysis.budget, 100 * q * (1 + len(group)), ctx.prec, ctx.prec)
            same = next((other for other in group if other.admits(monomial, analysis.comparer)), monomial)
            c += same.coefficient.ball
            same.coefficient = Parameter(c, arb(0), None, enclosure(c))
            if same is monomial:
                group.append(monomial)
    return [monomial for group in groups.values() for monomial in group]
