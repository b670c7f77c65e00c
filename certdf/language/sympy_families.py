"""Orthogonal polynomials with parameters, as SymPy objects that keep their values.

At special arguments SymPy replaces them by formulas that hold only for generic parameters, such as
gegenbauer(n, -1, x) by 0. The explicit sums below are polynomials in all arguments but the degree.
"""

from typing import Any

FAMILIES = ("jacobi", "gegenbauer", "assoc_laguerre")


def family_member(name: str, arguments: list[Any]) -> Any:
    import sympy

    member = getattr(sympy, name)(*arguments)
    is_kept = type(member).__name__ == name and member.args == tuple(arguments)
    if is_kept or isinstance(member, sympy.legendre | sympy.laguerre | sympy.chebyshevu):
        return member
    n, a, *others, x = arguments
    taken = {symbol.name for argument in arguments for symbol in argument.free_symbols}
    k = sympy.Symbol(next(letter for letter in ("k", *(f"k{i}" for i in range(len(taken)))) if letter not in taken))
    rising, factorial = sympy.RisingFactorial, sympy.factorial
    if name == "gegenbauer":
        term, last = (-1) ** k * rising(a, n - k) * (2 * x) ** (n - 2 * k) / factorial(n - 2 * k), sympy.floor(n / 2)
    else:
        power = rising(n + a + others[0] + 1, k) * ((x - 1) / 2) ** k if others else (-x) ** k
        term, last = rising(a + k + 1, n - k) * power / factorial(n - k), n
    return sympy.Sum(term / factorial(k), (k, 0, last))
