"""That a polynomial in the integer variables has no zero (spec/multivariate.md, Divisors)."""

from collections import defaultdict
from functools import lru_cache
from itertools import combinations
from math import gcd, lcm
from typing import Any

from flint import fmpq_mat

from certdf.algebra.ratio import Ratio, total
from certdf.holonomic.expressions.linear_forms import (
    Linear,
    as_linear,
    letters_in,
    linear_parts,
    variable_name,
    variables_in,
)
from certdf.holonomic.multivariate.conditions import Detour, Judge, Stuck
from certdf.holonomic.multivariate.forms import substituted_ratio

# How far from the faces of a cone a polynomial is tried for one sign.
_MARGINS = (-1, 0, 1, 2, 4, 8, 16)


@lru_cache(maxsize=4096)
def factors_of(polynomial: Ratio) -> list[tuple[Ratio, int]]:
    if polynomial.num.total_degree() == 1:
        content = polynomial.num.content() * (1 if polynomial.num.leading_coefficient() > 0 else -1)
        return [(Ratio(polynomial.num / content), 1)]
    return polynomial.factors()


def require_no_zero(polynomial: Ratio, judge: Judge) -> None:
    if not polynomial:
        raise Stuck("a divisor is 0 along a whole line of the range")
    for factor, _ in factors_of(polynomial.numerator) if variables_in(polynomial) else ():
        if variables_in(factor):
            _require_no_zero_of_factor(factor, judge)


def _require_no_zero_of_factor(factor: Ratio, judge: Judge) -> None:
    if factor.has_constants():
        if not _is_line_without_root(factor):
            raise Stuck("a divisor has irrational constants and is not linear, so its zeros are not known")
    elif len(factor.names()) > len(variables_in(factor)):
        _require_some_coefficient(factor, judge)
    elif (form := as_linear(factor)) is not None:
        sides = form.minus(1), form.opposite
        if form.offset % gcd(*form.slopes) == 0 and not any(map(judge.holds, sides)):
            raise judge.refusal(*sides)
    elif not is_in_one_form(factor) and not _has_one_sign(factor, judge):
        raise Stuck("a divisor in the proof is not linear in the integer variables, and is not shown to have no zero")


def _is_line_without_root(factor: Ratio) -> bool:
    if (parts := linear_parts(factor)) is None or letters_in(factor):
        return False
    unit = next(filter(None, parts[0]))
    slopes = [(slope / unit).rational() for slope in parts[0]]
    scale = lcm(*(int(slope.q) for slope in slopes if slope))
    return None not in slopes and (parts[1] * scale / unit).integer() is None


def _require_some_coefficient(factor: Ratio, judge: Judge) -> None:
    """In the parameters and letters."""
    ring = factor.num.context()
    is_own = [name.startswith("_i") for name in ring.names()]
    rows: dict[tuple[int, ...], dict[tuple[int, ...], Any]] = defaultdict(dict)
    for powers, c in factor.num.terms():
        rest = tuple(0 if own else power for own, power in zip(is_own, powers, strict=True))
        rows[rest][tuple(power - other for power, other in zip(powers, rest, strict=True))] = c
    failures = []
    for part in sorted(map(ring.from_dict, rows.values()), key=lambda part: (part.total_degree(), len(part))):
        try:
            return require_no_zero(Ratio(part), judge)
        except (Detour, Stuck) as failure:
            failures.append(failure)
    raise failures[0]


def is_in_one_form(factor: Ratio) -> bool:
    first, *others = (factor.derivative(variable_name(i)) for i in sorted(variables_in(factor)))
    return all((other / first).rational() is not None for other in others)


def _has_one_sign(factor: Ratio, judge: Judge) -> bool:
    own = variables_in(factor)
    for margin in _MARGINS:
        for size in range(len(own), len(judge.faces) + 1):
            for faces in combinations(judge.faces, size):
                forms = [face.minus(margin) for face in faces]
                used = sorted(own.union(*(form.variables for form in forms)))
                if len(used) == size and _is_positive_in(factor, forms, used) and judge.holds(*forms):
                    return True
    return False


def _is_positive_in(factor: Ratio, forms: list[Linear], used: list[int]) -> bool:
    """Up to sign, as a polynomial in the forms."""
    matrix = fmpq_mat([[form.slope(i) for i in used] for form in forms])
    if not matrix.det():
        return False
    moved = [Ratio.symbol(variable_name(i)) - form.offset for i, form in zip(used, forms, strict=True)]
    images = [total(u * c for u, c in zip(moved, row, strict=True)) for row in matrix.inv().tolist()]
    rewritten = substituted_ratio(factor, dict(zip(used, images, strict=True))).num
    return len({c > 0 for c in rewritten.coeffs()}) == 1 and not any(rewritten.monoms()[-1])
