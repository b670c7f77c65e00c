"""The form of a term (spec/multivariate.md, Reading). It makes the choices that the verifier makes."""

from collections.abc import Callable
from dataclasses import replace

from certdf import limits
from certdf.algebra.ratio import Ratio, total
from certdf.holonomic.expressions import multivariate_terms as terms
from certdf.holonomic.expressions.linear_forms import Substitution, letter_name, translation, variable
from certdf.holonomic.expressions.multivariate_terms import Term
from certdf.holonomic.multivariate.conditions import Detour, Judge, Stuck, require_multiple
from certdf.holonomic.multivariate.divisors import require_no_zero
from certdf.holonomic.multivariate.forms import Algebra, Atom, Form, Monomial, added, scaled
from certdf.holonomic.multivariate.gammas import gamma_form

SequenceTerm = Callable[[int, int], Ratio]
"""From the position of a sequence and an index."""


class Reader:
    """This one leaves each atom as it is."""

    def __init__(self, algebra: Algebra, judge: Judge, member: SequenceTerm) -> None:
        self.algebra, self.judge, self.member = algebra, judge, member

    def atom(self, atom: Atom) -> Form:
        return self.algebra.factor(atom)

    def read(self, term: Term, at: Substitution) -> Form:
        algebra = self.algebra
        match term:
            case terms.Polynomial():
                return algebra.constant(algebra.at(term.value, at))
            case terms.Add():
                return added(self.read(child, at) for child in term.terms)
            case terms.Negate():
                return scaled(self.read(term.operand, at), -1)
            case terms.Multiply():
                return self._product(term.factors, at)
            case terms.Divide():
                return algebra.times(self.reciprocal(term.denominator, at), self.read(term.numerator, at))
            case terms.Power():
                base = self.read(term.base, at) if term.exponent >= 0 else self.reciprocal(term.base, at)
                return algebra.power(base, abs(term.exponent))
            case terms.Exponential():
                return algebra.exponential(term.base, term.index.at(at))
            case terms.GammaProduct():
                return gamma_form(algebra, term, at, self.judge, 1)
            case terms.Member():
                if (index := term.index.at(at)).slopes:
                    return self.atom(terms.Member(term.sequence, term.first, index))
                return algebra.constant(self.member(term.sequence, index.offset))
            case terms.Harmonic():
                return self.read(term.sum, at)
            case terms.Sum():
                return self._sum(term.at(at))
            case terms.Floor():
                require_multiple(index := term.index.at(at), term.divisor)
                return self.read(term.body, {**at, term.variable: index.divided(term.divisor)})
            case terms.Coefficient():
                return self.atom(term.at(at))
            case terms.Derivative():
                return self.derivative(self.read(term.body, at), term.letter)
        raise TypeError(term)

    def _product(self, factors: tuple[Term, ...], at: Substitution) -> Form:
        """A factor 0 spares the others, even those that have no form."""
        forms, failures = [], []
        for factor in sorted(factors, key=lambda factor: factor.height):
            try:
                forms.append(self.read(factor, at))
            except (Detour, Stuck) as failure:
                failures.append(failure)
                continue
            if not forms[-1]:
                return {}
        if failures:
            raise failures[0]
        return self.algebra.product(forms)

    def reciprocal(self, term: Term, at: Substitution) -> Form:
        algebra = self.algebra
        match term:
            case terms.Polynomial():
                require_no_zero(value := algebra.at(term.value, at), self.judge)
                return algebra.constant(value.inverse())
            case terms.Exponential():
                return algebra.exponential(term.base, term.index.at(at).times(-1))
            case terms.Power() if term.exponent > 0:
                return algebra.power(self.reciprocal(term.base, at), term.exponent)
            case terms.Negate():
                return scaled(self.reciprocal(term.operand, at), -1)
            case terms.Multiply():
                return algebra.product([self.reciprocal(factor, at) for factor in term.factors])
            case terms.GammaProduct():
                return gamma_form(algebra, term, at, self.judge, -1)
        raise Stuck("a divisor is not a product of polynomials, powers, factorials and binomials")

    def _sum(self, term: terms.Sum) -> Form:
        last = term.upper.minus(term.lower)
        if self.judge.holds(last.opposite):
            return {}
        if last.slopes:
            return self.atom(term)
        limits.SHIFT.check(last.offset)
        return added(self.read(term.body, term.inside(term.lower.plus(j))) for j in range(last.offset + 1))

    def derivative(self, form: Form, letter: int) -> Form:
        algebra, name, parts = self.algebra, letter_name(letter), []
        for monomial, weight in form.items():
            bases = ((algebra.ratio(variable(i)), algebra.bases[number]) for i, number in monomial.bases)
            slope = weight.derivative(name) + weight * total(x * b.derivative(name) / b for x, b in bases)
            parts.append({monomial: slope})
            for atom, exponent in algebra.atoms(monomial):
                if letter in atom.letters and not isinstance(atom, terms.Member):
                    others = algebra.times({monomial: weight * exponent}, algebra.factor(atom, -1))
                    inner = replace(atom, body=terms.Derivative(atom.body, letter))
                    parts.append(algebra.times(others, self.atom(inner)))
        return added(parts)

    def shift(self, monomial: Monomial, position: int) -> Form:
        """Formally, with no condition on its Gammas."""
        algebra, step = self.algebra, translation({position: 1})
        parts = [algebra.gamma(gamma.moving.at(step), gamma.start, e) for gamma, e in algebra.gammas(monomial)]
        parts += [algebra.exponential(algebra.bases[b], step.get(i) or variable(i)) for i, b in monomial.bases]
        return algebra.product([*parts, *(algebra.power(self.read(a, step), e) for a, e in algebra.atoms(monomial))])


def is_constant(term: Term, at: Substitution) -> bool:
    return not any(at.get(position, variable(position)).slopes for position in term.variables)
