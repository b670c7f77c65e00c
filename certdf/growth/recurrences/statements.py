"""From the constants to what is stated: the terms kept, the bound on the rest, and enclosures of far terms."""

from collections.abc import Sequence
from typing import Any

from flint import acb, arb, ctx, fmpq, fmpz

from certdf.algebra.decimals import complex_ball, decade, decimal_ball, rounded
from certdf.growth.recurrences import real_form
from certdf.growth.recurrences.expansion import Expansion, Solution, Term
from certdf.growth.recurrences.levels import real_exponent
from certdf.growth.recurrences.solved import Solved


def kept(solution: Solution, solved: Solved, order: int) -> int:
    """How many powers of the solution are larger than the error."""
    behind = (real_exponent(next(iter(solved.constants))) - real_exponent(solution)) * solution.family.ramification
    return sum(order - k > behind for k in range(order))


def error_bound(terms: Sequence[Term], solved: Solved, order: int) -> tuple[int, str]:
    """The power of log(n) in the error, and its factor B, with a tenth to spare."""
    n, q = arb(solved.start), terms[0].solution.family.ramification
    size, log = abs(solved.top[0].scale(n)) * solved.stage.remainder, 0
    for term in terms:
        weight = abs(complex_ball(**term.claimed) * term.solution.scale(n))
        for k, power, c in term.solution.family.terms():
            if k >= term.kept:
                size += weight * abs(term.solution.ball(c)) * n.log() ** power * n ** fmpq(-k, q)
                log = max(log, power)
    bound = (1.11 * size * n ** fmpq(order, q) / abs(terms[0].solution.scale(n)) / n.log() ** log).abs_upper()
    return log, rounded(bound, decade(bound) - 2)


def enclosure(expansion: Expansion, index: int) -> acb:
    """The term at an index of at least `expansion.start`, at the current precision."""
    n, q = arb(fmpz(index)), expansion.terms[0].solution.family.ramification
    total = acb(0)
    for solution, _, claimed, stop in expansion.terms:
        shown = (solution.ball(c) * n.log() ** log * n ** fmpq(-k, q) for k, log, c in solution.family.terms(stop))
        total += complex_ball(**claimed) * solution.scale(n) * sum(shown, acb(0))
    error = decimal_ball(expansion.bound) * abs(expansion.terms[0].solution.scale(n)) * n.log() ** expansion.log
    noise = arb(0, (error * n ** fmpq(-expansion.order, q)).abs_upper())
    return total + acb(noise, noise)


def as_decimals(value: acb, digits: int, is_real: bool = True) -> dict[str, str]:
    """A ball of decimals around a number, with no more than `digits` digits and none that is unreliable."""
    with ctx.workprec(ctx.prec + 64):
        radius = (value.real.rad().max(value.imag.rad()) * 4).max(abs(value).abs_upper() * arb(10) ** -(digits + 1))
        if radius.is_zero():
            return {"re": "0", "im": "0", "rad": "0"}
        unit = decade(radius) + 1
        return {
            "re": rounded(value.real, unit),
            "im": "0" if is_real else rounded(value.imag, unit),
            "rad": f"1e{unit}",
        }


def claim(expansion: Expansion, at: dict[str, Any] | None) -> dict[str, Any]:
    return {
        "kind": "asymptotics",
        "analysis": expansion.analysis,
        "terms": [{**term.solution.encoded(), "constant": term.claimed, "kept": term.kept} for term in expansion.terms],
        "error": {"term": 0, "order": expansion.order, "log": expansion.log, "bound": expansion.bound},
        "at": at,
        "form": real_form.kept_form(expansion),
        **({"leading": real_form.truncated_form(expansion, whole=False)} if expansion.has_leading_term else {}),
    }
