"""Expression trees as text of the input language and as LaTeX, with terms and factors in the order given."""

import re

from flint import fmpq

from certdf.algebra.decimals import decimal_string
from certdf.language.tree import Add, Call, Divide, Expression, Multiply, Name, Negate, Number, Power
from certdf.language.vocabulary import GREEK

_LATEX_FUNCTIONS = {"atan": r"\arctan", "O": "O", "root": r"\operatorname{root}"}
_LATEX_NAMES = {"Pi": r"\pi", "I": "i"}


def decimal_text(value: fmpq, last_digit: fmpq) -> str:
    return decimal_string((value / last_digit).p, len(str(last_digit.p)) - len(str(last_digit.q)))


def text(tree: Expression) -> str:
    match tree:
        case Number(value, last_digit):
            return str(value) if last_digit is None else decimal_text(value, last_digit)
        case Name(name):
            return name
        case Call(name, arguments):
            return f"{name}({', '.join(map(text, arguments))})"
        case Add(terms):
            return " + ".join(map(text, terms)).replace("+ -", "- ")
        case Negate(operand):
            return f"-{_text_in(operand, Add, Negate)}"
        case Multiply(factors):
            return "*".join(_text_in(factor, Add, Negate) for factor in factors)
        case Divide(numerator, denominator):
            return f"{_text_in(numerator, Add)}/{_text_in(denominator, Add, Negate, Multiply, Divide)}"
        case Power(base, exponent):
            return "^".join(_text_in(part, Add, Negate, Multiply, Divide, Power) for part in (base, exponent))
    raise TypeError(f"a formula cannot contain {tree}")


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
        case Call(name, arguments):
            function = _LATEX_FUNCTIONS.get(name, f"\\{name}")
            return f"{function}\\left({', '.join(map(latex, arguments))}\\right)"
        case Add(terms):
            return " + ".join(map(latex, terms)).replace("+ -", "- ")
        case Negate(operand):
            return f"-{_latex_in(operand, Add, Negate)}"
        case Multiply(factors):
            first, *rest = (_latex_in(factor, Add, Negate) for factor in factors)
            return first + "".join(f" \\cdot {part}" if part[0].isdigit() else f" \\, {part}" for part in rest)
        case Divide(numerator, denominator):
            return f"\\frac{{{latex(numerator)}}}{{{latex(denominator)}}}"
        case Power(Call("log", (argument,)), exponent):
            return f"\\log^{{{_latex_exponent(exponent)}}}\\left({latex(argument)}\\right)"
        case Power(base, exponent):
            return f"{_latex_in(base, Add, Negate, Multiply, Divide, Power, Call)}^{{{_latex_exponent(exponent)}}}"
    raise TypeError(f"a formula cannot contain {tree}")


def _latex_in(tree: Expression, *bracketed: type) -> str:
    return f"\\left({latex(tree)}\\right)" if isinstance(tree, bracketed) else latex(tree)


def _latex_exponent(tree: Expression) -> str:
    if isinstance(tree, Divide) and isinstance(tree.denominator, Number):
        return f"{_latex_in(tree.numerator, Add)}/{latex(tree.denominator)}"
    return latex(tree)
