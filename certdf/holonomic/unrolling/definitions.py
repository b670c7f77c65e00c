"""Turning an equation and initial values into a definition that exactly one object satisfies."""

from collections.abc import Iterator, Mapping, Sequence
from math import factorial

from certdf import limits
from certdf.algebra.operators import (
    Operator,
    coefficient_recurrence,
    common_denominator,
    free_indices,
    integer_roots,
    primitive,
)
from certdf.algebra.ratio import ZERO, Ratio, T, horner, total
from certdf.errors import InputError, Undecided
from certdf.holonomic.expressions import build, text
from certdf.holonomic.expressions.nodes import (
    AlgebraicDefinition,
    DifferentialDefinition,
    Line,
    Node,
    RecurrenceDefinition,
)
from certdf.holonomic.unrolling.terms import Terms

_BRANCHES = 3


def define_recurrence(
    name: str,
    terms: Mapping[int, Ratio],
    right: Node | None,
    initial: Mapping[int, Ratio],
    valid_from: int | None,
    undefined_at: Sequence[Ratio] = (),
) -> Node:
    """The sequence with sum(terms[s](n) a(n + s)) = right(n), from its first given index unless `valid_from` says."""
    shifts = [shift for shift, coefficient in terms.items() if coefficient]
    if not shifts:
        raise InputError(f"the recurrence does not involve {name}")
    offset, order = min(shifts), max(shifts) - min(shifts)
    limits.SHIFT.check(max(order, abs(offset)))
    if not initial:
        wanted = ", ".join(f"{name}({index})" for index in range(min(max(order, 1), 6)))
        raise InputError(f"the recurrence needs initial values: give {wanted}{', ...' if order > 6 else ''}")
    first = min(initial)
    limits.FAR_INDEX.check(first)
    start = first - min(terms) if valid_from is None else valid_from
    if start + offset < first:
        raise InputError(f"the recurrence at n = {start} needs {name}({start + offset}), which is not given")
    scale = common_denominator(terms.values())
    for pole in (root for divisor in (scale, *undefined_at) for root in integer_roots(divisor) if root >= start):
        limits.check_index(pole)
        raise InputError(f"the recurrence divides by 0 at n = {pole}; clear its denominators, or start it later")
    coefficients = tuple(terms.get(offset + shift, ZERO) * scale for shift in range(order + 1))
    if right is not None:
        right = build.multiply(build.polynomial("sequence", scale), right)
        if offset > 0:
            right, coefficients = (
                build.reindex(right, Line(1, -offset)),
                tuple(p.shifted(-offset) for p in coefficients),
            )
            start, offset = start + offset, 0
    node = RecurrenceDefinition(name, offset, coefficients, right, start, tuple(sorted(initial.items())))
    _check_recurrence(node)
    return node


def check(node: Node) -> None:
    """Raise `InputError` unless exactly one object satisfies the definition."""
    if isinstance(node, RecurrenceDefinition):
        _check_recurrence(node)
    elif isinstance(node, DifferentialDefinition):
        define_differential(node.name, node.coefficients, node.right, dict(enumerate(node.initial)))


def _check_recurrence(node: RecurrenceDefinition) -> None:
    given, top = dict(node.initial), node.offset + len(node.coefficients) - 1
    first = node.initial[0][0]
    for index in range(first, node.valid_from + top):
        if index not in given:
            raise InputError(f"the recurrence does not determine {node.name}({index}); give it as an initial value")
    roots = [root for root in integer_roots(node.coefficients[-1]) if root >= node.valid_from]
    for root in roots:
        if root + top not in given:
            limits.check_index(root)
            raise InputError(
                f"the recurrence does not determine {node.name}({root + top}), since its leading coefficient"
                f" vanishes at n = {root}; give that term as an initial value"
            )
    limits.EXCEPTIONAL_INDEX.check(max(given) - first)
    recursion = Terms().recursion(node)
    for index, value in node.initial:
        if index - top in roots and recursion.residual(index - top + node.offset):
            raise InputError(f"the initial values contradict the recurrence at n = {index - top}")
        if (found := Ratio.of(recursion.term(index))) != value:
            raise InputError(
                f"{node.name}({index}) = {_short(value)} contradicts the recurrence, which gives {_short(found)}."
                f" If the recurrence starts later, add 'for n >= {index - top + 1}'"
            )


def define_differential(
    name: str, coefficients: Sequence[Ratio], right: Node | None, initial: Mapping[int, Ratio]
) -> Node:
    """The power series y with sum(coefficients[i] y^(i)) = right and the coefficient initial[k] at z^k."""
    equation = trimmed(name, coefficients)
    limits.ORDER.check(len(equation) - 1)
    scale = common_denominator(equation)
    equation = tuple(coefficient * scale for coefficient in equation)
    if right is not None:
        right = build.multiply(build.polynomial("series", scale), right)
    free = [index for index in free_indices(equation) if index >= 0]
    length = max([0, *free, *initial]) + 1
    limits.EXCEPTIONAL_INDEX.check(length)
    series = Terms().series
    padded = DifferentialDefinition(name, equation, right, tuple(initial.get(k, ZERO) for k in range(length)))
    offset, recurrence = coefficient_recurrence(equation)
    top = offset + len(recurrence) - 1
    if right is not None and any(series.coefficient(right, n) for n in range(series.low(right), -top)):
        raise InputError(f"no power series {name} satisfies this equation: its right side starts too early")
    recursion = series.recursion(padded)
    for index in range(length):
        if index in free and index not in initial:
            raise InputError(f"the equation does not determine {_coefficient_name(name, index)}; give it")
        if index in free and recursion.residual(index - recursion.order):
            raise InputError(f"no power series with these first terms satisfies the equation at order {index}")
        if index in initial and (found := Ratio.of(recursion.term(index))) != initial[index]:
            raise InputError(
                f"the initial values contradict the equation: it makes the coefficient of order {index}"
                f" {_short(found)}, not {_short(initial[index])}"
            )
    return DifferentialDefinition(name, equation, right, tuple(Ratio.of(recursion.term(k)) for k in range(length)))


def define_algebraic(name: str, coefficients: Sequence[Ratio], initial: Mapping[int, Ratio]) -> AlgebraicDefinition:
    """The one power series root that has the given coefficients, with its irreducible equation."""
    equation = trimmed(name, coefficients)
    limits.ORDER.check(len(equation) - 1)
    limits.EXCEPTIONAL_INDEX.check(max(initial, default=0))
    found: list[AlgebraicDefinition] = []
    for factor, _ in horner(equation, _UNKNOWN).factors():
        if factor.degree(_UNKNOWN_NAME) > 0:
            irreducible = primitive(factor.coefficients(_UNKNOWN_NAME))
            for prefix in _branches(irreducible, initial):
                found.append(AlgebraicDefinition(name, irreducible, prefix))
    terms, has_candidates = Terms(), bool(found)
    found = [node for node in found if all(Ratio.of(terms.term(node, k)) == c for k, c in sorted(initial.items()))]
    if len(found) == 1:
        return found[0]
    if not found:
        if not initial:
            raise Undecided(
                f"the equation has no power series solution {name} with rational coefficients; give {name}(0)"
            )
        is_complete = max(initial) == len(initial) - 1
        if _starts_a_branch(equation, initial) and (is_complete or not has_candidates):
            raise Undecided(
                f"no solution {name} with these first terms is a power series in the constants of the input, and certdf"
                " takes no other from an algebraic equation; at a branch point write a formula with a root, or put a"
                " power for the variable; otherwise give the next coefficient"
            )
        raise InputError("no solution of the equation has these first terms")
    index = 0
    while len(values := {Ratio.of(terms.term(node, index)) for node in found}) == 1:
        index += 1
    choices = " or ".join(sorted(map(_short, values))[:_BRANCHES])
    raise InputError(f"the equation does not determine {_coefficient_name(name, index)}; the coefficient is {choices}")


_UNKNOWN_NAME = "_y"
_UNKNOWN = Ratio.symbol(_UNKNOWN_NAME)


def _branches(equation: Operator, initial: Mapping[int, Ratio]) -> Iterator[tuple[Ratio, ...]]:
    """For each root that may fit `initial`, a prefix long enough for Hensel's lemma."""
    slopes = [coefficient * power for power, coefficient in enumerate(equation)][1:]
    pending: list[tuple[tuple[Ratio, ...], Ratio]] = [((), horner(equation, _UNKNOWN))]
    while pending:
        prefix, rest = pending.pop()
        limits.ORDER.check(len(prefix))
        slope = horner(slopes, total(c * T**k for k, c in enumerate(prefix)))
        by_power = rest.coefficients()
        lowest = next(power for power, part in enumerate(by_power) if part)
        if prefix and by_power[lowest].degree(_UNKNOWN_NAME) == 1 and any(slope.coefficients()[: len(prefix)]):
            yield prefix
            continue
        for value in _next_terms(by_power[lowest], initial.get(len(prefix))):
            pending.append(((*prefix, value), (rest / T**lowest).substitute(value + T * _UNKNOWN, _UNKNOWN_NAME)))


def _starts_a_branch(equation: Operator, initial: Mapping[int, Ratio]) -> bool:
    """Whether some root, which may be a series in a root of z, starts with the terms that are given without a gap."""
    rest, index = horner(equation, _UNKNOWN), 0
    while index in initial:
        lowest, condition = next((power, part) for power, part in enumerate(rest.coefficients()) if part)
        if not _next_terms(condition, initial[index]):
            return False
        rest, index = (rest / T**lowest).substitute(initial[index] + T * _UNKNOWN, _UNKNOWN_NAME), index + 1
    return True


def _next_terms(condition: Ratio, given: Ratio | None) -> list[Ratio]:
    """The given term if it is a root of the condition, and without one the roots of its linear factors."""
    if given is not None:
        return [] if condition.substitute(given, _UNKNOWN_NAME) else [given]
    factors = (factor.coefficients(_UNKNOWN_NAME) for factor, _ in condition.factors())
    return [-factor[0] / factor[1] for factor in factors if len(factor) == 2]


def trimmed(name: str, coefficients: Sequence[Ratio]) -> Operator:
    if not any(coefficients):
        raise InputError(f"the equation does not involve {name}")
    return tuple(coefficients[: max(order for order, c in enumerate(coefficients) if c) + 1])


def _coefficient_name(name: str, index: int) -> str:
    if index < 2:
        return name + "'" * index + "(0)"
    value = name + ("'" * index if index < 5 else f"^({index})") + "(0)"
    return f"the coefficient of order {index}, {value}/{factorial(index) if index < 5 else f'{index}!'}"


def _short(value: Ratio) -> str:
    shown = text.scalar(value)
    return shown if len(shown) <= 60 else shown[:57] + "..."
