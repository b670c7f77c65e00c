"""SymPy objects as text of the input language, for the readers that take only text."""

from typing import Any

from certdf.language.sympy_input import register

_DOUBLE_DIGITS = 15


def text_of_sympy(value: object) -> str:
    """`str(value)`, but a Float shows just the digits that it vouches for, and no symbol passes for another thing."""
    from mpmath.libmp import prec_to_dps, to_str
    from sympy.printing.str import StrPrinter

    symbols: dict[str, Any] = {}

    def decimal(number: Any) -> str:
        digits = prec_to_dps(number._prec)
        digits -= digits >= _DOUBLE_DIGITS  # a few roundings spoil the last digit of a computed float
        text = str(to_str(number._mpf_, digits, strip_zeros=False))
        return text[:-1] + "e0" if text.endswith(".") else text.replace(".e", "e")

    printer = StrPrinter()
    printer._print_Float = decimal
    printer._print_Symbol = printer._print_Dummy = lambda symbol: register(symbol, symbols)
    return str(printer.doprint(value))
