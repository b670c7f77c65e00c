"""A form as a term whose factorials take up the poles of its coefficients, so that it is read on a wide region."""

from certdf.algebra.ratio import Ratio
from certdf.holonomic.expressions import multivariate_terms as terms
from certdf.holonomic.expressions.linear_forms import Linear, as_linear, variable, variables_in
from certdf.holonomic.expressions.multivariate_terms import Term
from certdf.holonomic.multivariate.divisors import factors_of
from certdf.holonomic.multivariate.forms import Algebra, Form, Monomial, two_sided_rising


def written(algebra: Algebra, form: Form) -> Term:
    products = [_product(algebra, monomial, weight) for monomial, weight in form.items()]
    return products[0] if len(products) == 1 else terms.Add(tuple(products)) if form else terms.Polynomial(Ratio.of(0))


def _raised(term: Term, exponent: int) -> Term:
    return term if exponent == 1 else terms.Power(term, exponent)


def _product(algebra: Algebra, monomial: Monomial, weight: Ratio) -> Term:
    counts: dict[Term, int] = {}
    for gamma, exponent in sorted(algebra.gammas(monomial), key=lambda pair: pair[1]):
        if gamma.start != 1:
            counts[terms.GammaProduct("gamma_ratio", gamma.moving, gamma.start)] = exponent
            continue
        for _ in range(abs(exponent)):
            steps = _last_pole(weight, gamma.moving) if exponent < 0 else _run_of_zeros(algebra, weight, gamma.moving)
            weight *= two_sided_rising(algebra.ratio(gamma.moving.plus(1)), steps) ** (1 if exponent < 0 else -1)
            name = "reciprocal_factorial" if exponent < 0 else "factorial"
            factor = terms.GammaProduct(name, gamma.moving.plus(steps))
            counts[factor] = counts.get(factor, 0) + 1
    counts |= {terms.Exponential(algebra.bases[number], variable(i)): 1 for i, number in monomial.bases}
    counts |= dict(algebra.atoms(monomial))
    factors = [*rational_factors(weight), *(_raised(factor, count) for factor, count in counts.items())]
    return factors[0] if len(factors) == 1 else terms.Multiply(tuple(factors))


def rational_factors(value: Ratio) -> list[Term]:
    """The numerator, and a negative power of each factor of the denominator that has a variable."""
    divisors = [pair for pair in factors_of(value.denominator) if variables_in(pair[0])]
    for factor, count in divisors:
        value *= factor**count
    return [terms.Polynomial(value), *(terms.Power(terms.Polynomial(factor), -count) for factor, count in divisors)]


def factored(polynomial: Ratio) -> Term:
    """So that the verifier need not factor it."""
    factors = [pair for pair in factors_of(polynomial.numerator) if variables_in(pair[0])]
    for factor, count in factors:
        polynomial /= factor**count
    return terms.Multiply(
        (terms.Polynomial(polynomial), *(_raised(terms.Polynomial(f), count) for f, count in factors))
    )


def _last_pole(weight: Ratio, moving: Linear) -> int:
    """The largest c >= 0 for which moving + c divides the denominator, or 0."""
    position, slope = next(moving.entries())
    last = 0
    for factor, _ in factors_of(weight.denominator):
        if (form := as_linear(factor)) and form.slope(position):
            scaled, own = form.times(slope), form.slope(position)
            if scaled.moving == moving.times(own) and scaled.offset % own == 0:
                last = max(last, scaled.offset // own)
    return last


def _run_of_zeros(algebra: Algebra, weight: Ratio, moving: Linear) -> int:
    """The largest c for which each of moving + 1, ..., moving + c divides the numerator."""
    count = 0
    while not weight.gcd(algebra.ratio(moving.plus(count + 1))).num.is_constant():
        count += 1
    return count
