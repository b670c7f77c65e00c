"""Other readings of a claim than the usual one: in another variable, or with numbers in place of parameters."""

from collections.abc import Mapping
from dataclasses import replace
from types import MappingProxyType
from typing import NamedTuple

from certdf.holonomic.expressions.nodes import Kind
from certdf.language.traversal import substitute
from certdf.language.tree import Clause, Expression

Values = Mapping[str, Expression]
NO_VALUES: Values = MappingProxyType({})


class Variant(NamedTuple):
    """`setting` is the kind and the variable, in place of those that would be inferred.

    The `integers` are integer variables, though their places would let them be parameters.
    """

    setting: tuple[Kind, str] | None = None
    values: Values = NO_VALUES
    integers: tuple[str, ...] = ()


USUAL = Variant()


def with_values(clause: Clause, values: Values) -> Clause:
    return replace(clause, sides=tuple(substitute(side, values) for side in clause.sides)) if values else clause
