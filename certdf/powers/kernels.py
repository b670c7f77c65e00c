"""Powers and compositions of polynomials over Q, modulo a power of z. Each size is checked before FLINT is called."""

from flint import fmpq, fmpq_poly, fmpq_series, fmpz, fmpz_poly

from certdf import progress
from certdf.algebra.folds import binary_power
from certdf.algebra.truncated import series_length
from certdf.limits import TOTAL_BITS, Limit

ROOT_BITS = Limit("the estimated size of a reciprocal or root in bits", 1_000_000_000)
COMPOSITION_BITS = Limit("the estimated size of a composition in bits", 100_000_000)


def height(polynomial: fmpq_poly) -> int:
    return max(polynomial.numer().height_bits(), polynomial.denom().bit_length())


def from_terms(terms: list[fmpq]) -> fmpq_poly:
    """fmpq_poly(terms) would rescale the whole polynomial at each new denominator."""
    denominator = fmpz(1)
    for term in terms:
        denominator = denominator.lcm(term.q)
        TOTAL_BITS.check(len(terms) * denominator.bit_length())
    return fmpq_poly(fmpz_poly([term.p * (denominator // term.q) for term in terms]), denominator)


def product(left: fmpq_poly, right: fmpq_poly, length: int) -> fmpq_poly:
    TOTAL_BITS.check(min(length, len(left) + len(right)) * (height(left) + height(right)))
    return left.mul_low(right, length)


def natural_power(base: fmpq_poly, exponent: int, length: int) -> fmpq_poly:
    return binary_power(lambda left, right: product(left, right, length), fmpq_poly(1), base, exponent)


def inverse_root(unit: fmpq_poly, degree: int, length: int) -> fmpq_poly:
    """unit^(-1/degree) for a constant term 1. Newton's iteration avoids the factorial denominators of exp and log."""
    lengths = [length]
    while lengths[-1] > 1:
        lengths.append((lengths[-1] + 1) // 2)
    root, known = fmpq_poly(1), lengths.pop()
    for target in reversed(lengths):
        progress.report(f"{known} of {length} coefficients")
        before = height(root)
        residual = product(unit.truncate(target), natural_power(root, degree, target), target).right_shift(known)
        root -= product(root, residual, target - known).left_shift(known) / degree
        if 1000 * target * height(root) > ROOT_BITS.most:
            # Coefficients grow about linearly in size, so a hopeless job shows early.
            ROOT_BITS.check(length * (height(root) - before) * (length - target) // (target - known))
        known = target
    return root


def unit_power(unit: fmpq_poly, exponent: fmpq, length: int) -> fmpq_poly:
    """unit^exponent for a constant term 1, as a natural power times a natural power of the inverse root."""
    whole = max(int(exponent.ceil()), 0)
    result = natural_power(unit, whole, length)
    if rest := int(whole * exponent.q - exponent.p):
        root = inverse_root(unit, int(exponent.q), length)
        result = product(result, natural_power(root, rest, length), length)
    return result


def composition(outer: list[fmpq], inner: list[fmpq], length: int) -> fmpq_poly:
    """outer(inner), where inner has the constant term 0."""
    f, g = from_terms(outer), from_terms(inner)
    # The coefficient of z^i can occur length/i times in a product, and once for each power that outer has.
    growth = max((c.height_bits() * min(length // i, len(f)) for i, c in enumerate(inner) if c), default=0)
    COMPOSITION_BITS.check(length * (growth + height(f) + height(g)))
    if g.is_zero():
        return f.truncate(1)
    with series_length(length):
        series = fmpq_series(f, prec=length)(fmpq_series(g, prec=length))
        return fmpq_poly(fmpz_poly(series.numer().coeffs()), series.denom())
