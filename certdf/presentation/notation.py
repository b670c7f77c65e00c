"""Expression trees as text of the input language and as LaTeX, with terms and factors in the order given."""

import re

from certdf.algebra.decimals import decimal_string
from certdf.language.tree import Add, Call, Divide, Expression, Multiply, Name, Negate, Number, Power
from certdf.language.vocabulary import GREEK
from certdf.presentation.trees import last_place

_LATEX_FUNCTIONS = {
    **{name: f"\\{name}" for name in ("log", "sin", "cos", "sinh", "cosh")},
    "atan": r"\arctan",
    "asin": r"\arcsin",
    "lambertw": "W",
}
_COMPOUND = (Add, Negate, Multiply, Divide, Power)
_LATEX_NAMES = {"Pi": r"\pi", "I": "i"}


def text(tree: Expression) -> str:
    match tree:
        case Number(value, last_digit):
            return str(value) if last_digit is None else decimal_string((value / last_digit).p, last_place(tree))
        case Name(name):
            return name
        case Call("factorial", (argument,)):
            return f"{_text_in(argument, *_COMPOUND)}!"
        case Call(name, arguments, primes):
            return name + "'" * primes + f"({', '.join(map(text, arguments))})"
        case Add(terms):
            return " + ".join(map(text, terms)).replace("+ -", "- ")
        case Negate(operand):
            return f"-{_text_in(operand, Add, Negate)}"
        case Multiply(factors):
            return "*".join(_text_in(factor, Add, Negate) for factor in factors)
        case Divide(numerator, denominator):
            return f"{_text_in(numerator, Add)}/{_text_in(denominator, Add, Negate, Multiply, Divide)}"
        case Power(base, exponent):
            return "^".join(f"({text(x)})" if _needs_brackets(x) else text(x) for x in (base, exponent))
    raise TypeError(f"a formula cannot contain {tree}")


def _needs_brackets(tree: Expression) -> bool:
    """As a base or an exponent. A decimal such as 1.4e-5 is a product."""
    return isinstance(tree, _COMPOUND) or (isinstance(tree, Number) and not re.fullmatch(r"[0-9.]+", text(tree)))


def _text_in(tree: Expression, *bracketed: type) -> str:
    return f"({text(tree)})" if isinstance(tree, bracketed) else text(tree)


def latex(tree: Expression) -> str:
    match tree:
        case Number():
            return re.sub(r"e(-?\d+)", r" \\cdot 10^{\1}", text(tree))
        case Name(name):
            stem = name.rstrip("0123456789")
            letter = _LATEX_NAMES.get(stem, f"\\{stem}" if stem in GREEK else stem.replace("_", r"\_"))
            return letter if stem == name else f"{letter}_{{{name[len(stem) :]}}}"
        case Call("sqrt", (argument,)):
            return f"\\sqrt{{{latex(argument)}}}"
        case Call("exp", (argument,)):
            return f"e^{{{_latex_exponent(argument)}}}"
        case Call("factorial", (argument,)):
            return f"{_latex_in(argument, *_COMPOUND)}!"
        case Call("pochhammer", (first, count)):
            return f"\\left({latex(first)}\\right)_{{{latex(count)}}}"
        case Call("coefficient", (series, variable, index)):
            return f"\\left([{latex(Power(variable, index))}] \\left({latex(series)}\\right)\\right)"
        case Call("sum", (summand, index, first, last)):
            return f"\\sum_{{{latex(index)} = {latex(first)}}}^{{{latex(last)}}} {_latex_in(summand, Add, Negate)}"
        case Call(name, arguments, primes):
            function = (
                _LATEX_FUNCTIONS.get(name, name if len(name) == 1 else f"\\operatorname{{{name}}}") + "'" * primes
            )
            return f"{function}\\left({', '.join(map(latex, arguments))}\\right)"
        case Add(terms):
            return " + ".join(map(latex, terms)).replace("+ -", "- ")
        case Negate(operand):
            return f"-{_latex_in(operand, Add, Negate)}"
        case Multiply(factors):
            head, *rest = (_latex_in(factor, Add, Negate) for factor in factors)
            return head + "".join(f" \\cdot {part}" if part[0].isdigit() else f" \\, {part}" for part in rest)
        case Divide(numerator, denominator):
            return f"\\frac{{{latex(numerator)}}}{{{latex(denominator)}}}"
        case Power(Call("log", (argument,)), exponent):
            return f"\\log^{{{_latex_exponent(exponent)}}}\\left({latex(argument)}\\right)"
        case Power(base, exponent):
            is_bracketed = _needs_brackets(base) or isinstance(base, Call)
            below = f"\\left({latex(base)}\\right)" if is_bracketed else latex(base)
            return f"{below}^{{{_latex_exponent(exponent)}}}"
    raise TypeError(f"a formula cannot contain {tree}")


def _latex_in(tree: Expression, *bracketed: type) -> str:
    return f"\\left({latex(tree)}\\right)" if isinstance(tree, bracketed) else latex(tree)


def _latex_exponent(tree: Expression) -> str:
    if isinstance(tree, Divide) and isinstance(tree.denominator, Number):
        return f"{_latex_in(tree.numerator, Add)}/{latex(tree.denominator)}"
    return latex(tree)
