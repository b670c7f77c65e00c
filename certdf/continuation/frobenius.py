"""The first terms of the series solutions of one class of exponents, over any field (spec/numerical.md, (1))."""

from collections.abc import Callable, Mapping
from operator import truediv
from typing import Any

Terms = list[list[Any]]  # by index, then by power of the logarithm


def solution(
    taylor: Callable[[int, int], list[Any]],
    span: int,
    roots: Mapping[int, int],
    start: int,
    logs: int,
    one: Any,
    divide: Callable[[Any, Any], Any] = truediv,
) -> Terms:
    """The terms, up to the last root, of the solution that starts with the highest logarithm of the root `start`.

    `taylor(j, n)` gives the Taylor coefficients at n of the polynomial that multiplies the term n - j, for
    j <= span. `roots` maps each root of the polynomial for j = 0 to its multiplicity. Terms are cut to `logs` entries.
    """
    zero = one - one
    terms = [[zero] * logs for _ in range(start + 1)]
    terms[start][roots[start] - 1] = one
    for n in range(start + 1, max(roots) + 1):
        free, term = roots.get(n, 0), [zero] * logs
        rows = [(taylor(j, n), terms[n - j]) for j in range(1, min(span, n - start) + 1)]
        leading = taylor(0, n)
        for k in reversed(range(logs - free)):
            known = sum((c * u for row, earlier in rows for c, u in zip(row, earlier[k:], strict=False)), zero)
            known = sum((c * u for c, u in zip(leading[free + 1 :], term[k + free + 1 :], strict=False)), known)
            term[k + free] = divide(-known, leading[free])
        terms.append(term)
    return terms
