"""What a comparison has shown, in words that say no more than that (spec/asymptotic.md, Statements)."""

from functools import reduce
from itertools import combinations

from flint import arb

from ..kernel.statement import Printer, Text, add, call, multiply
from .monomials import ZERO, Monomial, Parameter
from .number_fields import Comparer
from .number_names import NumberNames

# A tolerance such as 1e-30 is not a binary number, so a ratio of exactly 10^30 needs this slack.
SLACK = 1e-6


def total(monomials: list[Monomial], printer: Printer) -> Text:
    return add([multiply(m.coefficient.text, m.text(printer)) for m in monomials])


def largest_constant(formula: list[Monomial], term: Monomial) -> arb:
    def is_smaller(other: Monomial) -> bool:
        gap = (other.exponent.ball - term.exponent.ball).real
        return gap < 0 or (gap.contains(0) and other.log < term.log)

    return reduce(arb.max, [abs(other.coefficient.ball) for other in formula if not is_smaller(other)])


def agreement(formula: list[Monomial]) -> int:
    """The digits that all tolerances leave. A number near 0 is measured against 1, or if it is a constant,
    against the largest constant of a term that is not smaller.
    """
    numbers = [(term.coefficient, largest_constant(formula, term)) for term in formula]
    numbers += [(p, arb(1)) for term in formula for p in (term.rate, term.exponent, *term.stretch.values())]
    ratios = [(abs(p.ball) if p.differs(ZERO) else usual) / p.tolerance for p, usual in numbers if p.tolerance > 0]
    digits = (reduce(arb.min, ratios).log() / arb(10).log() + SLACK).lower().floor()
    return int(digits.unique_fmpz()) if digits > 0 else 0


def confirmation(statement: str, formula: list[Monomial], names: NumberNames, is_tied: bool) -> tuple[str, str, int]:
    """The verdict, the statement and the digits. An expansion that is no equivalent is only `proved`."""
    digits = agreement(formula)
    if not is_tied:
        warning = "\nand the rates are not shown to have one modulus, so this need not be an equivalent"
    else:
        warning = "" if digits else "\nand the tolerances leave no digit, so this confirms no formula"
    return "proved" if warning else "confirmed", statement + names.lines() + warning, 0 if warning else digits


def level_pairs(one: Monomial, other: Monomial) -> list[tuple[Parameter, Parameter, bool]]:
    """The numbers that make up two levels, and whether their moduli count or their real parts."""
    _, rates, *stretches = one.pairs(other)
    return [(*rates, True), *((a, b, False) for a, b in stretches)]


def differ_in_level(one: Monomial, other: Monomial) -> bool:
    """For every choice within the tolerances."""
    return one.power != other.power or any(
        abs(abs(a.ball) - abs(b.ball) if by_modulus else a.ball.real - b.ball.real) > a.tolerance + b.tolerance
        for a, b, by_modulus in level_pairs(one, other)
    )


def share_level(one: Monomial, other: Monomial, comparer: Comparer) -> bool:
    """For every choice within the tolerances."""
    return one.power == other.power and all(
        a.text == b.text or bool(a.exact and b.exact and comparer.are_tied(a.exact, b.exact, by_modulus))
        for a, b, by_modulus in level_pairs(one, other)
    )


def refutation(subject: Text, formula: list[Monomial], names: NumberNames, comparer: Comparer) -> tuple[str, str]:
    """The verdict and the first line. The sign ~ is kept for a single term, where it has its usual meaning."""
    printer = names.printer
    n, right = printer.graph.index, total(formula, printer)
    choice = " for every choice of the numbers below" if names.given else ""
    alike = f"differ in modulus only by powers of {n} and log({n})"
    if len(formula) == 1:
        return "refuted", f"{subject} ~ {right} is false{choice}"
    if any(differ_in_level(one, other) for one, other in combinations(formula, 2)):
        return "proved", f"the terms of {right} do not {alike}, so it is not compared with {subject}"
    smallest = [term for term in formula if all(other is term or other.at_least(term, comparer) for other in formula)]
    sizes = [call("abs", term.text(printer)) for term in smallest[:1] or formula]
    error = f"o({sizes[0]})" if smallest else f"o(the least of {', '.join(map(str, sizes))})"
    if not all(share_level(formula[0], term, comparer) for term in formula[1:]):
        choice += f", provided that the terms {alike}"
    return "refuted", f"{subject} = {right} + {error} as {n} -> oo is false{choice}"
