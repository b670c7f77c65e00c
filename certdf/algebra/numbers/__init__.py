"""Exact complex numbers: Gaussian rationals, algebraic numbers, and formulas that can only be enclosed.

kinds.py has the type. `arithmetic` computes with it, `as_typed` builds formulas without computing, and `recognition`
finds out later that such a formula is algebraic. `translation.numbers` reads an expression tree as a number.
"""

from certdf.algebra.numbers.kinds import Algebraic, Decimal, Formula, Gaussian, Number, rational
from certdf.algebra.numbers.roots import all_roots

__all__ = ["Algebraic", "Decimal", "Formula", "Gaussian", "Number", "all_roots", "rational"]
