"""Enclosures of the sums of the local series of one class of exponents, at x = 1 and x = -1."""

from collections.abc import Sequence
from functools import cache
from math import comb, log2
from typing import NamedTuple

from flint import acb, acb_mat, acb_poly, arb, ctx, fmpz, fmpz_poly

from certdf import limits
from certdf.algebra.decimals import magnitude, nearest_integer
from certdf.algebra.numbers import Gaussian
from certdf.continuation import bounds, frobenius
from certdf.continuation.binary_splitting import sum_by_splitting
from certdf.continuation.bounds import ErrorBound
from certdf.continuation.local_basis import ExponentClass
from certdf.continuation.local_recurrence import Job, Recurrence, Sums, Vector
from certdf.continuation.term_by_term import sum_by_stepping


class Request(NamedTuple):
    """`bits` is the absolute accuracy wanted, and `rate` the bits that a term is expected to gain.

    `splitting` and `terms` override the choice of method and of the point of truncation.
    """

    bits: int
    sides: int
    rate: float
    label: str = ""
    splitting: bool | None = None
    terms: int | None = None


class Summed(NamedTuple):
    """`moments[side][i][k][solution]`, and the first terms of the solution that starts at each root."""

    moments: list[list[list[list[acb]]]]
    first_terms: list[frobenius.Terms]
    terms: int
    splitting: bool


def working_bits(bound: ErrorBound, request: Request) -> int:
    """Enough that neither rounding nor the noise that it leaves in the last terms spoils the accuracy."""
    with ctx.workprec(bounds.PRECISION):
        reach = 4 * (request.bits + bound.settled)
        rounding = magnitude(bound.from_first * bound.image(reach) * reach)
        noise = magnitude(bound.from_index(bound.settled) * bound.image(bound.settled))
    return request.bits + max(rounding, 3 * noise // 2, 0) + 24


def sum_class(
    polynomials: Sequence[acb_poly], family: ExponentClass, bound: ErrorBound, request: Request, scale: int
) -> Summed:
    """`polynomials` are the P_i up to a common factor. Fixed-point numbers are multiples of 2^-scale."""
    order = len(polynomials) - 1
    steps = _recurrence_polynomials(polynomials, family)
    first_terms = _first_terms(steps, family)
    recurrence, blur = _integer_recurrence(steps, family.logs, scale)
    window, misses = _fixed_window(first_terms, recurrence, scale)

    expected = max(int(request.bits / request.rate), bound.settled)
    limits.SERIES_TERMS.check(expected)
    with ctx.workprec(bounds.PRECISION):
        truncation = magnitude(bound.from_index(expected) * bound.image(expected) * len(window) * len(window[0]))
    least = max(bound.settled, request.terms or 0)
    most = least if request.terms else 4 * (scale + bound.settled)
    job = Job(window, bound.first, least, most, scale - request.bits - truncation, request.sides, order, request.label)
    splitting = request.splitting
    if splitting is None:
        splitting = not blur > 0 and _splitting_is_faster(recurrence, job, expected, scale)
    sums = sum_by_splitting(recurrence, job, expected) if splitting else sum_by_stepping(recurrence, job)

    with ctx.workprec(bounds.PRECISION):
        error = _error(bound, sums, first_terms, misses, blur, scale)
    return Summed(_enclosures(sums, first_terms, recurrence, error, scale), first_terms, sums.stop, splitting)


def _recurrence_polynomials(polynomials: Sequence[acb_poly], family: ExponentClass) -> list[acb_poly]:
    """The Q_j(least + n - j), times a constant that keeps them integral when the P_i and the exponent are exact."""
    order, least = len(polynomials) - 1, family.least
    below = least.re.q.lcm(least.im.q) if isinstance(least, Gaussian) else fmpz(1)
    above = Gaussian(least.re * below, least.im * below).ball() if isinstance(least, Gaussian) else least.ball()
    falling, product = acb_mat(order + 1, order + 1), acb_poly([1])
    table = acb_mat(max(2, *map(len, polynomials)), order + 1)
    for i, polynomial in enumerate(polynomials):
        for k, coefficient in enumerate(product.coeffs()):
            falling[i, k] = coefficient * below ** (order - i)
        product *= acb_poly([above - i * below, below])
        for j, coefficient in enumerate(polynomial.coeffs()):
            table[j, i] = coefficient
    return [acb_poly(row)(acb_poly([-j, 1])) for j, row in enumerate((table * falling).tolist())]


def _first_terms(steps: Sequence[acb_poly], family: ExponentClass) -> list[frobenius.Terms]:
    if family.logs == 1 and len(family.roots) == max(family.roots) + 1:
        return [[[acb(int(n == start))] for n in family.roots] for start in family.roots]

    @cache
    def taylor(j: int, n: int) -> list[acb]:
        return steps[j](acb_poly([n, 1])).coeffs()

    return [
        frobenius.solution(taylor, len(steps) - 1, family.roots, root, family.logs, acb(1)) for root in family.roots
    ]


def _integer_recurrence(steps: Sequence[acb_poly], logs: int, scale: int) -> tuple[Recurrence, arb]:
    """The recurrence, rounded if it is not exact, and the sum of the errors in the coefficients of the monic one."""
    rows, blur = [step.coeffs() for step in steps], arb(0)
    if not all(c.is_exact() and c.real.is_integer() and c.imag.is_integer() for row in rows for c in row):
        factor = arb((1, scale)) / rows[0][-1]
        rows = [[c * factor for c in row] for row in rows]
        blur = sum((c.rad() + 1 for row in rows for c in row), blur) * arb((1, -scale))
    real = [fmpz_poly([nearest_integer(c.real) for c in row]) for row in rows]
    imaginary = [fmpz_poly([nearest_integer(c.imag) for c in row]) for row in rows]
    return Recurrence(real, imaginary, logs), blur


def _fixed_window(solutions: list[frobenius.Terms], recurrence: Recurrence, scale: int) -> tuple[list[Vector], arb]:
    """The last of the first terms in fixed point, newest first, and the norm of what rounding them changed."""
    window, misses, unit = [], arb(0), arb((1, scale))
    count, width = len(solutions[0]), recurrence.halves * recurrence.logs * len(solutions)
    for n in reversed(range(max(count - recurrence.span, 0), count)):
        scaled = [terms[n][k] * unit for k in range(recurrence.logs) for terms in solutions]
        parts = [value.real for value in scaled] + [value.imag for value in scaled]
        window.append([nearest_integer(part) for part in parts[:width]])
        misses += sum(part.rad() + 1 for part in parts[:width]) + sum(part.abs_upper() for part in parts[width:])
    return window + [[fmpz(0)] * width] * (recurrence.span - len(window)), misses / unit


def _error(bound: ErrorBound, sums: Sums, solutions: list[frobenius.Terms], misses: arb, blur: arb, scale: int) -> arb:
    """A bound on the error of every moment of every solution (docs/design.md, The engine's error bound)."""
    unit, stop, moments = arb((1, -scale)), sums.stop, len(sums.moments[0])
    count = (stop + len(sums.window)) * len(sums.window) * len(sums.window[0])
    image = bound.image(stop) + blur * bound.size(stop)
    residual = (misses + count * unit) * image
    if blur > 0:
        start = sum((bounds.norm(term) for terms in solutions for term in terms), misses)
        feedback = bound.from_first * blur * bound.size(stop)
        if not 2 * feedback < 1:
            return arb("inf")
        # The terms themselves solve the equation up to the residual, which bounds their norm too.
        total = 2 * (start + bound.from_first * (start * image + residual))
        residual += blur * bound.size(stop) * total
    last = sum((abs(entry) for term in sums.window for entry in term), fmpz(0)) * unit
    in_sums = (count + 1) * unit * arb(stop) ** (moments - 1)
    return (bound.from_first * residual + bound.from_index(stop) * last * image + in_sums).abs_upper()


def _enclosures(
    sums: Sums, solutions: list[frobenius.Terms], recurrence: Recurrence, error: arb, scale: int
) -> list[list[list[list[acb]]]]:
    unit, noise, half = arb((1, -scale)), arb(0, error), recurrence.logs * len(solutions)
    fuzz = acb(noise, noise)

    def moment(sign: int, i: int, vector: Vector, k: int, column: int) -> acb:
        later = acb(*vector[k * len(solutions) + column :: half]) * unit + fuzz
        terms = solutions[column]
        early = (terms[n][k] * (sign**n * comb(n, i)) for n in range(i, len(terms)) if not terms[n][k].is_zero())
        return sum(early, later) * sign**i

    return [
        [
            [[moment(sign, i, vector, k, column) for column in range(len(solutions))] for k in range(recurrence.logs)]
            for i, vector in enumerate(side)
        ]
        for sign, side in zip((1, -1), sums.moments, strict=False)
    ]


def _splitting_is_faster(recurrence: Recurrence, job: Job, terms: int, scale: int) -> bool:
    """Compares estimates in microseconds a term. `benchmarks/summation.py` shows how often they choose well."""
    width, words = len(job.window[0]), scale / 128
    coefficient_words = max(recurrence.denominator(terms).bit_length() / 64, 1)
    products = recurrence.span * len(recurrence.planes) * width + job.sides * job.moments * width + 3 * width
    stepping = 3 + 0.6 * width * len(recurrence.planes) + products * (0.03 + 0.0008 * words * coefficient_words)
    size = recurrence.span * recurrence.halves * recurrence.logs
    entries = size * (size + job.sides * job.moments * recurrence.halves * recurrence.logs)
    tree = 0.0009 * size * coefficient_words * log2(words + 2) ** 2
    splitting = entries * (0.04 * (recurrence.degree + 1) + tree + 30 * (size + 2) / terms)
    return splitting < stepping
