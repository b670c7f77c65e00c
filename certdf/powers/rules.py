"""Arbogast's two rules for A(n, k), the coefficient of z^n in (a1*z + a2*z^2 + ...)^k.

They are Propositions 3 and 4 of D. Dumont, La méthode d'Arbogast pour développer la k-ième puissance d'une série
formelle. Both keep the monomials distinct and in lexicographic order, so nothing is ever collected or sorted.
"""

from collections.abc import Iterator

from certdf import progress

# The pairs (i, e) of the factors ai^e, by rising i.
Monomial = tuple[tuple[int, int], ...]
Polynomial = list[tuple[int, Monomial]]


def last_and_last_but_one(polynomial: Polynomial) -> Polynomial:
    """A(n + 1, k) from A(n, k), for k >= 1: differentiate by a letter, and integrate by the next."""
    result: Polynomial = []
    for coefficient, monomial in polynomial:
        last, q = monomial[-1]
        lowered = ((last, q - 1),) if q > 1 else ()
        result.append((coefficient * q, monomial[:-1] + lowered + ((last + 1, 1),)))
        if len(monomial) > 1 and monomial[-2][0] == last - 1:
            p = monomial[-2][1]
            lowered = ((last - 1, p - 1),) if p > 1 else ()
            result.append((coefficient * p // (q + 1), monomial[:-2] + lowered + ((last, q + 1),)))
    return result


def without_a1(polynomial: Polynomial, k: int) -> Polynomial:
    """A(n - 1, k - 1) from A(n, k): the derivative by a1, over k."""
    result: Polynomial = []
    for coefficient, monomial in polynomial:
        letter, exponent = monomial[0]
        if letter == 1:
            lowered = ((1, exponent - 1),) if exponent > 1 else ()
            result.append((coefficient * exponent // k, lowered + monomial[1:]))
    return result


def column(n: int, k: int) -> Iterator[tuple[int, Polynomial]]:
    """Each m from k to n with A(m, k), for 1 <= k <= n."""
    polynomial: Polynomial = [(1, ((1, k),))]
    yield k, polynomial
    for m in range(k + 1, n + 1):
        progress.report(f"A({m}, {k})")
        polynomial = last_and_last_but_one(polynomial)
        yield m, polynomial


def zigzag(n: int) -> Iterator[tuple[int, Polynomial]]:
    """Each k from n down to 1 with A(n, k), for n >= 1. Only the rows n - 1 and n are visited."""
    polynomial: Polynomial = [(1, ((1, n),))]
    yield n, polynomial
    for k in range(n - 1, 0, -1):
        progress.report(f"A({n}, {k})")
        polynomial = last_and_last_but_one(without_a1(polynomial, k + 1))
        yield k, polynomial
