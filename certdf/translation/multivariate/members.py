"""A tree that depends on the integer variables through one linear form, as an ordinary sequence at that form."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from math import gcd, lcm

from certdf.algebra.ratio import ONE, Ratio
from certdf.errors import InputError, Undecided
from certdf.holonomic.expressions import index_nodes, nodes, tables
from certdf.holonomic.expressions.linear_forms import Linear, linear_parts, variable
from certdf.holonomic.unrolling.terms import Terms
from certdf.language.diagnostics import undecided_at
from certdf.language.traversal import free_names, literal, substitute
from certdf.language.tree import Expression, Multiply, Name
from certdf.translation.multivariate import shapes
from certdf.translation.scope import Scope

_LOWEST_TRIED = -12


def member(
    tree: Expression, variables: Mapping[str, int], polynomial: Callable[[Expression], Ratio | None], scope: Scope
) -> tuple[nodes.Node, Linear]:
    """The sequence and its index. `scope` is one for constants."""
    index = _direction(tree, variables, polynomial)
    weights = _weights_for_one(index)
    counter = min(free_names(tree).intersection(variables), default="_k")
    values = {name: Multiply((literal(weights.get(i, 0)), Name(counter))) for name, i in variables.items()}
    sequence = scope.inner("sequence", counter).node(substitute(tree, values))
    while isinstance(sequence, nodes.Reindex | index_nodes.Reflected):
        line = sequence.index if isinstance(sequence, nodes.Reindex) else nodes.Line(-1, 0)
        sequence, index = sequence.sequence, index.times(line.step).plus(line.offset)
    return sequence, index


def _direction(
    tree: Expression, variables: Mapping[str, int], polynomial: Callable[[Expression], Ratio | None]
) -> Linear:
    """The one form, with coprime slopes, through which the tree depends on the variables."""
    used = [position for name, position in variables.items() if name in free_names(tree)]
    if len(used) == 1:
        return variable(used[0])
    values = (polynomial(part) or ONE for part in shapes.polynomial_parts(tree, variables))
    first, *others = [_primitive((linear_parts(value) or ([], ONE))[0]) for value in values] or [None]
    if first is None or any(other not in (first, first.times(-1)) for other in others):
        kinds = "a binomial, a factorial, a power of a constant, a sum, nor a sequence at one linear index"
        raise undecided_at(tree, f"this depends on several integer variables, and is neither {kinds}")
    return first


def _primitive(slopes: list[Ratio]) -> Linear | None:
    """The form with coprime integer slopes in these proportions, and with these signs if they are rational."""
    unit = next(filter(None, slopes), None)
    if unit is None:
        return None
    sign = -1 if (unit.rational() or 0) < 0 else 1
    numbers = [number for slope in slopes if (number := (slope / unit).rational()) is not None]
    scale = lcm(*(int(number.q) for number in numbers)) * sign
    return Linear.of(0, (int(number * scale) for number in numbers)).tightened if len(numbers) == len(slopes) else None


def _weights_for_one(direction: Linear) -> dict[int, int]:
    """Values of the variables at which the form is 1."""
    weights: dict[int, int] = {}
    divisor = 0
    for position, slope in direction.entries():
        common = gcd(divisor, slope)
        old = pow(divisor // common, -1, abs(slope) // common) if divisor and abs(slope) > common else 0
        weights = {i: weight * old for i, weight in weights.items()} | {position: (common - old * divisor) // slope}
        divisor = common
    return weights


def first_index(sequence: nodes.Node) -> int:
    """One from which the sequence seems to be defined. That is proved later."""
    if isinstance(sequence, nodes.Named):
        return tables.named_sequence(sequence).first
    if isinstance(sequence, nodes.RecurrenceDefinition):
        return sequence.initial[0][0]
    values, first = Terms(), -_LOWEST_TRIED
    with suppress(InputError, Undecided):
        while first > _LOWEST_TRIED:
            values.term(sequence, first - 1)
            first -= 1
    return first
