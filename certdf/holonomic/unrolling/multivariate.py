"""The values of a term in several variables, with the reason where there is none."""

from collections.abc import Callable, Sequence

from certdf.algebra.ratio import Ratio, Scalar
from certdf.errors import Undecided
from certdf.holonomic.expressions import multivariate_terms as terms
from certdf.holonomic.expressions import nodes, tables
from certdf.holonomic.expressions.linear_forms import variable
from certdf.holonomic.expressions.text import Names, brief_term, variable_names
from certdf.holonomic.multivariate import scopes
from certdf.holonomic.multivariate.regions import Region
from certdf.holonomic.multivariate.values import NoValue, Point, Values

__all__ = ["NoValue", "PointValues", "absence", "is_two_sided", "obstacle"]


def is_two_sided(sequence: nodes.Node) -> bool:
    return (
        isinstance(sequence, nodes.Named) and sequence.name != "geometric" and tables.named_sequence(sequence).two_sided
    )


def obstacle(part: terms.Term, whole: terms.Multivariate, names: Names, free: Sequence[str] = ()) -> str:
    """Why a part is not shown to be defined."""
    shown = brief_term(part, whole, names, free)
    if isinstance(part, terms.Sum):
        return f"certdf cannot show that {shown} has only finitely many terms other than 0"
    if isinstance(part, terms.Divide | terms.Power):
        kinds = "polynomials, powers, factorials and binomials"
        return f"certdf cannot show that the divisor in {shown} is a product of {kinds} that is never 0 in the range"
    return f"certdf cannot show that {shown} is defined all over the range"


def absence(missing: NoValue, whole: terms.Multivariate, names: Names, free: Sequence[str] = ()) -> str:
    letters, bound = variable_names(missing.term, whole, names, free), max(len(free), 1)
    place = ", ".join(f"{letters[i]} = {missing.point[i]}" for i in sorted(missing.term.variables) if i >= bound)
    return f"{brief_term(missing.term, whole, names, free)} has no value" + (place and f" at {place}")


class PointValues:
    """Raises `NoValue` at an undefined part."""

    def __init__(self, whole: terms.Multivariate, term_of: Callable[[nodes.Node, int], Ratio], names: Names) -> None:
        self._whole, self._names = whole, names
        self._values = Values(lambda position, index: term_of(whole.sequences[position], index))
        self._has_tails = any(isinstance(part, terms.Sum) and part.infinite for part in nodes.walk(whole.term))

    def of(self, term: terms.Term, point: Point, free: Sequence[str] = ()) -> Scalar:
        value, whole = self._values.of(term, point), self._whole
        if self._has_tails:
            gaps = [variable(position).minus(x) for position, x in enumerate(point)]
            only = Region([*gaps, *(gap.times(-1) for gap in gaps)])
            if part := scopes.doubtful_part(term, only, lambda position: is_two_sided(whole.sequences[position])):
                raise Undecided(obstacle(part, whole, self._names, free))
        return value
