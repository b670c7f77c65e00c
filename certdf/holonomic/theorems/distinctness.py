"""Whether two terms that are different symbols are different numbers, so that they refute a claim."""

from certdf.algebra.constants import atoms_in, is_shown_nonzero
from certdf.algebra.ratio import Ratio
from certdf.errors import Undecided
from certdf.holonomic.expressions.text import scalar
from certdf.language.diagnostics import shortened

_WITH_PERIODS = ("log", "asin", "acos", "atan", "asinh", "atanh")


class Indistinct(Undecided):
    pass


def require_distinct(one: Ratio, other: Ratio) -> None:
    difference = one - other
    if not difference.has_constants():
        return
    both = f"the terms {shortened(scalar(one), 80)} and {shortened(scalar(other), 80)}"
    if not is_shown_nonzero(difference):
        raise Indistinct(f"{both} agree to many digits, but certdf knows no law that equates them")
    # log(-x) - log(x) is I*Pi for some x and -I*Pi for others, and the user may mean only one region.
    if sum(atom.function in _WITH_PERIODS and bool(atom.parameters - {"Pi"}) for atom in atoms_in(difference)) > 1:
        raise Indistinct(
            f"{both} differ for some values of the parameters, but may agree on another branch; put in numbers"
        )
