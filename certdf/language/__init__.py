"""The input language: text or SymPy to an expression tree, and back."""

from certdf.language.clauses import parse_clauses, parse_expression, parse_list
from certdf.language.diagnostics import error_at, undecided_at
from certdf.language.sympy_input import from_sympy, is_sympy, text_of_sympy
from certdf.language.sympy_output import to_sympy

__all__ = [
    "error_at",
    "from_sympy",
    "is_sympy",
    "parse_clauses",
    "parse_expression",
    "parse_list",
    "text_of_sympy",
    "to_sympy",
    "undecided_at",
]
