"""Formulas with integer parts and products, rewritten into what the exact engine takes."""

from fractions import Fraction
from math import ceil, floor, lcm
from typing import Any

from flint import fmpq

from certdf.language.printing import printed
from certdf.language.traversal import free_names, literal, map_children, substitute, subtrees
from certdf.language.tree import Add, Call, Divide, Expression, Multiply, Name, Negate, Number

N = Name("n")
_LONGEST_PERIOD = 4


def linear(tree: Expression) -> tuple[Fraction, Fraction] | None:
    """The slope and the constant of a tree that is linear in n."""
    match tree:
        case Number(value):
            return Fraction(0), Fraction(int(value.p), int(value.q))
        case Name("n", 0):
            return Fraction(1), Fraction(0)
        case Negate(operand):
            return linear(Multiply((Number(fmpq(-1)), operand)))
        case Divide(numerator, denominator):
            top, bottom = linear(numerator), linear(denominator)
            return (top[0] / bottom[1], top[1] / bottom[1]) if top and bottom and bottom[1] and not bottom[0] else None
        case Add(parts) | Multiply(parts):
            slope, constant = Fraction(0), Fraction(isinstance(tree, Multiply))
            for form in map(linear, parts):
                if form is None or (isinstance(tree, Multiply) and slope and form[0]):
                    return None
                if isinstance(tree, Add):
                    slope, constant = slope + form[0], constant + form[1]
                else:
                    slope, constant = slope * form[1] + constant * form[0], constant * form[1]
            return slope, constant
    return None


def exact_text(tree: Expression, helpers: dict[str, Any]) -> str:
    """The formula in the input language. A product becomes a recurrence, which is added to `helpers`."""
    tree = _without_products(_with_whole_bounds(tree), helpers)
    rounded = (part for part in subtrees(tree) if isinstance(part, Call) and part.name in ("floor", "ceiling"))
    forms = [linear(part.arguments[0]) if len(part.arguments) == 1 else None for part in rounded]
    period = lcm(*(form[0].denominator for form in forms if form))
    if None in forms or period > _LONGEST_PERIOD:
        return printed(tree)
    if period == 1:
        return printed(_rounded(tree))
    # On each residue class of n, an integer part is linear.
    strands = (substitute(tree, {"n": _line(period, residue)}) for residue in range(period))
    return printed(Call("interlace", tuple(map(_rounded, strands))))


def _line(slope: int, constant: int) -> Expression:
    return Add((Multiply((literal(slope), N)), literal(constant))) if slope else literal(constant)


def _rounded(tree: Expression) -> Expression:
    if isinstance(tree, Call) and tree.name in ("floor", "ceiling") and (form := linear(tree.arguments[0])):
        return _line(int(form[0]), (floor if tree.name == "floor" else ceil)(form[1]))
    return map_children(tree, _rounded)


def _with_whole_bounds(tree: Expression) -> Expression:
    """A sum up to n/2 ends at the integer part."""
    tree = map_children(tree, _with_whole_bounds)
    match tree:
        case Call("sum" | "product", (body, letter, low, high)):
            return Call(tree.name, (body, letter, _whole(low, "ceiling"), _whole(high, "floor")))
    return tree


def _whole(bound: Expression, rounding: str) -> Expression:
    form = linear(bound)
    return Call(rounding, (bound,)) if form and any(part.denominator > 1 for part in form) else bound


def _without_products(tree: Expression, helpers: dict[str, Any]) -> Expression:
    tree = map_children(tree, lambda child: _without_products(child, helpers))
    match tree:
        case Call("product", (body, Name(letter), low, high)) if free_names(body) <= {letter}:
            form = linear(low)
            if form and not form[0] and not any(isinstance(part, Call) and part.name == "a" for part in subtrees(body)):
                name, factor = f"P{len(helpers) + 1}", printed(substitute(body, {letter: N}))
                helpers[name] = f"{name}(n) = ({factor})*{name}(n - 1); {name}({int(form[1]) - 1}) = 1"
                return Call(name, (high,))
    return tree
