"""What the places of a letter in a formula suggest about it."""

import re
from collections.abc import Iterator, Sequence

from certdf.holonomic.expressions.functions import ROWS
from certdf.holonomic.expressions.tables import WAVES
from certdf.language.traversal import bound_variable, free_names, literal, scoped_subtrees, subtrees
from certdf.language.tree import Call, Divide, Expression, Name, Power
from certdf.language.vocabulary import CIRCULAR, CONSTANTS, HYPERBOLIC, unreserved_function

_OFTEN_INTEGER = re.compile(r"[i-npqrKLMN]_?[0-9]*")
_PERIODIC = ("exp", *CIRCULAR, *HYPERBOLIC)


def _free_parts(trees: Sequence[Expression], letter: str) -> Iterator[Expression]:
    return (tree for tree, bound in scoped_subtrees(*trees) if letter not in bound and letter in free_names(tree))


def is_index_letter(letter: str) -> bool:
    """Unlike p and q, these hardly ever stand for anything but integers."""
    return bool(_OFTEN_INTEGER.fullmatch(letter)) and letter[0] not in "pqr"


def needing_integers(trees: Sequence[Expression]) -> list[str]:
    """The index letters in infinite sums and coefficients, which may be finite or rational only at integers."""
    calls = (tree for tree in subtrees(*trees) if isinstance(tree, Call))
    parts = (call for call in calls if _is_infinite_sum(call) or call.name == "coefficient")
    return sorted(filter(is_index_letter, free_names(*parts) & free_names(*trees)))


def may_be_integer(letter: str, trees: Sequence[Expression]) -> bool:
    """Whether custom, a factorial or a power of -1 or I suggests that the letter stands for an integer."""
    return bool(_OFTEN_INTEGER.fullmatch(letter)) or any(
        (isinstance(tree, Power) and tree.base in (literal(-1), Name("I")))
        or (isinstance(tree, Call) and tree.name == "factorial")
        for tree in _free_parts(trees, letter)
    )


def is_in_periodic_function(letter: str, trees: Sequence[Expression]) -> bool:
    """Only then may formulas in it agree at all integers and differ between them."""
    return any(
        (isinstance(tree, Call) and tree.name in _PERIODIC)
        or (isinstance(tree, Power) and letter in free_names(tree.exponent))
        for tree in _free_parts(trees, letter)
    )


def is_continuous(letter: str, trees: Sequence[Expression]) -> bool:
    """Whether something is differentiated or integrated in it, or it is the variable of an infinite sum."""
    calls = (tree for tree in _free_parts(trees, letter) if isinstance(tree, Call))
    return any(
        (call.name in ("diff", "integral") and letter in free_names(*call.arguments[1:])) or _is_infinite_sum(call)
        for call in calls
    )


def upper_ends(trees: Sequence[Expression]) -> set[str]:
    """The letters in the upper bounds of integrals."""
    calls = (tree for tree in subtrees(*trees) if isinstance(tree, Call) and tree.name == "integral")
    return free_names(*(bound for call in calls for bound in call.arguments[3:])) & free_names(*trees) - CONSTANTS


def is_in_gamma(letter: str, trees: Sequence[Expression]) -> bool:
    return any(isinstance(tree, Call) and tree.name in ("Gamma", "factorial") for tree in _free_parts(trees, letter))


def can_be_index(letter: str, trees: Sequence[Expression]) -> bool:
    """Whether the named functions of it are all exponentials or waves of a linear argument, as a sequence allows."""
    for call in _free_parts(trees, letter):
        if not isinstance(call, Call) or (unreserved_function(call.name) or call.name) not in (*ROWS, *_PERIODIC):
            continue
        inner = list(_free_parts(call.arguments, letter))
        if call.name not in ("exp", *WAVES) or any(_bends(part, letter) for part in inner):
            return False
    return True


def _bends(tree: Expression, letter: str) -> bool:
    return isinstance(tree, Call | Power) or (isinstance(tree, Divide) and letter in free_names(tree.denominator))


def _is_infinite_sum(tree: Expression) -> bool:
    return isinstance(tree, Call) and tree.name == "sum" and tree.arguments[-1] == Name("oo")


def raised_letters(trees: Sequence[Expression]) -> set[str]:
    """The letters in which every infinite sum is a power series: raised to its index, and in no function of that."""
    found = []
    for call in subtrees(*trees):
        if isinstance(call, Call) and _is_infinite_sum(call) and (index := bound_variable(call)):
            parts = list(_free_parts(call.arguments[:1], index))
            bases = (part.base for part in parts if isinstance(part, Power) and index in free_names(part.exponent))
            found.append(free_names(*bases) - free_names(*(part for part in parts if isinstance(part, Call))))
    return set.intersection(*found) if found else set()
