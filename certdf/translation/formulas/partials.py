"""The derivative of a formula in a parameter, as a formula."""

from dataclasses import replace
from functools import cache

from certdf.language import parse_expression
from certdf.language.diagnostics import undecided_at
from certdf.language.traversal import check_depth, free_names, literal, literal_integer, substitute, subtrees, unplaced
from certdf.language.tree import Add, Call, Divide, Expression, Multiply, Name, Negate, Power
from certdf.language.vocabulary import CONSTANTS
from certdf.translation.scope import Scope

_SLOPES = {
    "exp": "exp(u)",
    "log": "1/u",
    "sqrt": "1/(2*sqrt(u))",
    "sin": "cos(u)",
    "cos": "-sin(u)",
    "tan": "1/cos(u)^2",
    "sinh": "cosh(u)",
    "cosh": "sinh(u)",
    "tanh": "1/cosh(u)^2",
    "asin": "1/sqrt(1 - u^2)",
    "acos": "-1/sqrt(1 - u^2)",
    "atan": "1/(1 + u^2)",
    "asinh": "1/sqrt(1 + u^2)",
    "atanh": "1/(1 - u^2)",
    "erf": "2*exp(-u^2)/sqrt(Pi)",
}


def is_plain_parameter(letter: str, body: Expression, scope: Scope) -> bool:
    """Whether the body shows how it depends on the letter. A named object might be meant as a function of it."""
    is_named = any(isinstance(part, Name | Call) and part.name in scope.names for part in subtrees(body))
    return not is_named and letter in free_names(body) - scope.variables - CONSTANTS


def in_parameter(body: Expression, letter: str, order: int, scope: Scope) -> Expression:
    for _ in range(order):
        body = _derivative(body, letter)
        check_depth(body)
        scope.budget.spend(sum(1 for _ in subtrees(body)))
    return body


@cache
def _slope(function: str) -> Expression:
    return unplaced(parse_expression(_SLOPES[function]))


def _derivative(tree: Expression, letter: str) -> Expression:
    def varies(part: Expression) -> bool:
        return letter in free_names(part)

    def of(part: Expression) -> Expression:
        return _derivative(part, letter)

    if not varies(tree):
        return literal(0)
    match tree:
        case Name(name, 0) if name == letter:
            return literal(1)
        case Add(terms):
            return Add(tuple(of(term) for term in terms if varies(term)))
        case Negate(operand):
            return Negate(of(operand))
        case Multiply(factors):
            moving = (place for place, factor in enumerate(factors) if varies(factor))
            return Add(tuple(Multiply((*factors[:i], of(factors[i]), *factors[i + 1 :])) for i in moving))
        case Divide(above, below):
            return Divide(Add((of(above), Negate(Multiply((tree, of(below)))))), below, span=tree.span)
        case Power(base, exponent) if not varies(exponent):
            if literal_integer(exponent) == 0:
                return literal(0)
            return Multiply((exponent, Power(base, Add((exponent, literal(-1))), span=tree.span), of(base)))
        case Power(base, exponent):
            logarithm = literal(1) if base == Name("e") else Call("log", (base,), span=tree.span)
            return Multiply((tree, of(Multiply((exponent, logarithm)))))
        case Call(name, (argument,), 0) if name in _SLOPES:
            return Multiply((substitute(_slope(name), {"u": argument}), of(argument)))
        case Call("diff", (body, variable, *order)) if not any(map(varies, order)):
            inner = of(body)  # in the same letter too, derivatives commute
            return replace(tree, arguments=(inner, variable, *order))
    raise undecided_at(
        tree, f"certdf differentiates only elementary formulas in the parameter {letter}; write this derivative out"
    )
