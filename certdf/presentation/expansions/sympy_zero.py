"""A decimal such as 0e-30 for SymPy, whose own Float(0) would make its term vanish."""

from typing import Any

import sympy


class RoundedZero(sympy.Function):  # type: ignore[misc]
    """A number within 10^k of 0. It stays in a formula, and counts as 0 only in a numerical value."""

    is_real = True

    @staticmethod
    def _imp_(exponent: Any) -> int:
        return 0

    def _eval_evalf(self, prec: int) -> Any:
        return sympy.S.Zero

    def _eval_is_zero(self) -> None:
        return None

    def _sympystr(self, printer: Any) -> str:
        return f"0e{self.args[0]}"

    def _latex(self, printer: Any) -> str:
        return rf"\left(0 \pm 10^{{{self.args[0]}}}\right)"
