"""The bound K on the logarithms of a class, and apparent points (spec/numerical.md, Deciding the structure)."""

from flint import fmpq, fmpq_mpoly

from ..kernel.stops import require
from . import costs
from .bivariate import NOTHING, X, Z, in_z, rational_factor
from .exponents import EXPONENT, Class, Exponent
from .roots import Roots
from .structure import Structure


def class_of(structure: Structure, points: Roots, multiplicities: dict[Exponent, int]) -> Class:
    """The class of these exponents. The sum of their multiplicities will do for K; rational ones get the least K."""
    rising = sorted(multiplicities, key=lambda exponent: exponent.shift)
    least = rising[0]
    free = {exponent.shift - least.shift: multiplicities[exponent] for exponent in rising}
    value = least.rational()
    if value is None or len(free) == 1:
        return Class(least, free, sum(free.values()))
    return Class(least, free, least_logs(structure, points, value, free))


def least_logs(structure: Structure, points: Roots, least: fmpq, free: dict[int, int]) -> int:
    """The least K, from equation (1) solved exactly in Q[z]/(f) up to the last exponent. Later terms add no logarithm.

    One solution for each exponent is enough, which starts there with the highest free logarithm. With M the sum of the
    multiplicities, a vector u is the polynomial with u_k on X^(M − 1 − k), so that S multiplies it by X modulo X^M.
    """
    total = sum(free.values())
    count = max(free) + 1
    q = structure.recurrence(points, count)
    f, cut = in_z(points.polynomial), X**total
    # For each exponent so far, the last terms of its solution, newest first.
    windows: list[list[fmpq_mpoly]] = []
    logs = max(free.values())
    for n in range(count):
        costs.exact_row(structure.budget, q, windows, total, points.polynomial, structure.height)
        multiplicity = free.get(n, 0)
        leading, *lower = [q_j.compose(Z, X + least + n - j) % cut for j, q_j in enumerate(q[: n + 1])]
        unit = leading / X**multiplicity
        for window in windows:
            known = sum((q_j * u for q_j, u in zip(lower, window, strict=False)), NOTHING)
            term = -known % cut % f
            if not term.is_zero():
                term /= X**multiplicity
                logs = max(logs, total - lowest_power_of_x(term))
                # Multiplying the earlier terms by the unit takes the place of dividing this one.
                window[:] = [unit * u % cut % f for u in window]
            window.insert(0, term)
            del window[len(q) :]
        if multiplicity:
            windows.append([X ** (total - multiplicity)])
    return logs


def lowest_power_of_x(polynomial: fmpq_mpoly) -> int:
    return min(int(power) for _, power in polynomial.monoms())


def require_apparent(structure: Structure, points: Roots) -> None:
    """Every solution is analytic at these points, if they are regular, all exponents are integers ≥ 0, and K = 1."""
    (indicial,) = structure.recurrence(points, 1)
    integers = [int(root) for root, _ in rational_factor(indicial).numer().roots() if root >= 0]
    require(len(integers) == structure.order, "the exponents are not distinct integers >= 0")
    structure.budget.check(EXPONENT, max(integers))
    simple = {structure.zero.plus(n): 1 for n in integers}
    require(class_of(structure, points, simple).logs == 1, "a solution has a logarithm there")
