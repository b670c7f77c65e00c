"""Far terms, by multiplying the companion matrices of a known recurrence in a balanced tree (spec/exact.md, Claims)."""

from collections.abc import Iterator
from functools import reduce
from operator import mul
from typing import Any

from flint import fmpq, fmpz, fmpz_mat, fmpz_poly

from ..kernel.budget import WORK, Limit
from ..kernel.metered_ring import MeteredRing
from ..kernel.node import Node
from ..kernel.ring import ZERO, Operator, Scalar
from .recurrence import Recurrence
from .sequence import Sequence
from .series import Series

DISTANCE = Limit("the distance to a far term", 20_000_000)
MATRIX = Limit("the size of a product of companion matrices in bits", 1 << 34)

# Within this distance, stepping is faster than multiplying matrices.
NEAR = 500

# With `terms`, the keys of the children that a sequence's term at n needs only at n.
TERMWISE = ("operand", "left", "right", "base", "numerator", "denominator")


def far_terms(node: Node, indices: range) -> Iterator[Scalar]:
    """The terms at consecutive indices, without those before them where a recurrence allows it."""
    if isinstance(node, Sequence):
        for n in indices:
            reach(node, n)
            yield node.term(n)
    elif isinstance(node, Series) and (jumped := jump_series(node, indices)):
        yield from jumped
    else:
        yield from map(node.term, indices)


def reach(sequence: Sequence, n: int) -> None:
    """Store the far terms that the sequence's term at n needs, so that computing it does not step all the way."""
    keys = sequence.keys
    # A power is faster by itself than by its recurrence.
    if n in sequence.terms or keys["op"] == "named" and keys["name"] == "geometric":
        return
    if keys["op"] == "coefficients" and is_far(keys["series"], n):
        sequence.find_recurrence()
    if sequence.known and reach_by_recurrence(sequence, sequence.known, n):
        return
    if keys["op"] == "reindex":
        reach(keys["sequence"], keys["index"][0] * n + keys["index"][1])
    elif keys["op"] == "interlace":
        reach(keys["strands"][n % len(keys["strands"])], n // len(keys["strands"]))
    elif keys["op"] in ("add", "negate", "multiply", "power", "ratio"):
        for child in keys.get("terms") or [keys[key] for key in TERMWISE if key in keys]:
            reach(child, n)
            child.term(n)


def reach_by_recurrence(sequence: Sequence, known: Recurrence, n: int) -> bool:
    """Step on from stored terms that are near n, or else jump there. False if neither applies."""
    terms = sequence.terms
    stop = next((m for m in range(n, max(n - NEAR, known.start), -1) if m - 1 in terms), known.start - 1)
    if stop - known.order >= known.start and all(m in terms for m in range(stop - known.order, stop)):
        sequence.require_defined(stop, n)
        return True
    indices = range(n, n + known.order)
    if values := jump(sequence, known.operator, known.start, indices):
        terms.update(zip(indices, map(sequence.ring.keep, values), strict=True))
    return bool(values)


def is_far(series: Series, n: int) -> bool:
    equation = series.equation
    return equation is not None and worthwhile(equation.top - equation.bottom, n - series.end)


def jump_series(series: Series, indices: range) -> list[Scalar] | None:
    if series.equation is None or not is_far(series, indices.start):
        return None
    operator = series.equation.recurrence()
    # The recurrence at n determines the term at n + order, unless that index is free.
    order = len(operator) - 1
    free = [m + 1 for m in series.equation.free_indices if m < indices.stop + order]
    return jump(series, operator, max([series.low, *free]) - order, indices)


def worthwhile(order: int, distance: int) -> bool:
    return distance > NEAR + 20 * order**2


def jump(node: Node, operator: Operator, start: int, indices: range) -> list[Scalar] | None:
    """The terms at the indices, by a recurrence that holds and determines its last term from `start` to past them.

    None means that stepping is the better or the only way.
    """
    ring, order = node.ring, len(operator) - 1
    parts = [part for p in operator for part in p.parts]
    if not worthwhile(order, indices.start - start) or not all(isinstance(unit, fmpq) for unit, _ in parts):
        return None
    if order == 0:
        return [ZERO] * len(indices)
    state = [node.term(n) for n in range(start, start + order)]
    if not all(isinstance(value, fmpq) for value in state):
        return None
    values = terms_from(ring, integral(operator), state, start, indices.start)[: len(indices)]
    for n in indices[: max(len(indices) - order, 0)]:
        values.append(ring.keep(ring.solve([p.at(n) for p in operator], values[-order:])))
    return values


def integral(operator: Operator) -> list[fmpz_poly]:
    """An operator over Q, with its denominators cleared."""
    common = reduce(fmpz.lcm, [fmpq(unit).q for p in operator for unit, _ in p.parts], fmpz(1))
    return [sum((part * (unit * common).numerator for unit, part in p.parts), fmpz_poly()) for p in operator]


def advance(operator: list[fmpz_poly], first: Any, count: int, rows: list[list[Any]]) -> tuple[list[Any], Any]:
    """The entries and the denominator of `count` companion matrices from the index `first`, times a matrix.

    That index is an integer, or the indeterminate.
    """
    denominator = first**0
    for step in range(count):
        *lower, leading = [p(first + step) for p in operator]
        last = [-sum(map(mul, lower, column)) for column in zip(*rows, strict=True)]
        rows, denominator = [[leading * entry for entry in row] for row in rows[1:]] + [last], leading * denominator
    return [entry for row in rows for entry in row], denominator


def terms_from(ring: MeteredRing, operator: list[fmpz_poly], state: list[Any], start: int, stop: int) -> list[Scalar]:
    """The terms from `stop` on, given as many from `start` on."""
    order, degree = len(operator) - 1, max(p.degree() for p in operator)
    ring.budget.check(DISTANCE, stop - start)
    largest = max(abs(start), abs(stop))
    growth = sum(fmpz_poly([abs(c) for c in p.coeffs()])(largest) for p in operator).bit_length()
    bits = (stop - start) * growth * (order**2 + 1)
    ring.budget.check(MATRIX, bits)
    ring.budget.spend(WORK, bits // 64 * (order * 40 + degree) + (stop - start) * order**2 * 20)
    # A leaf is a block of steps. Multiplying it out once, as polynomials, saves most of the interpreter's time.
    block = max(64 // (degree + 1), 1)
    identity = [[fmpz_poly(int(i == j)) for j in range(order)] for i in range(order)]
    entries, denominator = advance(operator, fmpz_poly([0, 1]), block, identity)

    def product(first: int, count: int) -> tuple[fmpz_mat, fmpz]:
        if count == 1:
            return fmpz_mat(order, order, [entry(first) for entry in entries]), denominator(first)
        half = count // 2
        (early, early_scale), (late, late_scale) = product(first, half), product(first + half * block, count - half)
        return late * early, late_scale * early_scale

    # Most of a product cancels against the terms, so none grows past their size. At a high order no tree pays.
    while start < stop:
        size, common = max(20_000, *[value.height_bits() for value in state]), reduce(fmpz.lcm, [v.q for v in state])
        count, column = min(block + size // growth, stop - start), [[v.p * (common // v.q)] for v in state]
        if count < block or size < 10_000 * (order**2 - 16):
            count = count // 8 + 1
            values, scale = advance(operator, fmpz(start), count, column)
        else:
            count -= count % block
            matrix, scale = product(start, count // block)
            values = (matrix * fmpz_mat(column)).entries()
        state, start = [fmpq(value, scale * common) for value in values], start + count
    return state
