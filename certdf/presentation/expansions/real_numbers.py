"""The numbers of a real form as expression trees (spec/real-form.md, Numbers)."""

from typing import Any, NamedTuple

from flint import fmpq, fmpz, fmpz_poly

from certdf.algebra.numbers import Algebraic, Gaussian, nearest_root, with_enough_precision
from certdf.language.tree import Expression, Negate, Number
from certdf.presentation.expansions.names import Names
from certdf.presentation.trees import PI, call, combination, decimal, power, product, radical, total


class Radical(NamedTuple):
    """The positive root of a positive rational."""

    radicand: fmpq
    degree: int


def raised(base: Radical | Expression, exponent: int) -> Expression:
    return radical(base.radicand**exponent, base.degree) if isinstance(base, Radical) else power(base, exponent)


def quadratic_root(polynomial: fmpz_poly, is_larger: bool) -> Expression:
    c, b, a = polynomial.coeffs()
    centre = fmpq(-b, 2 * a)
    return combination((product(centre), product(1 if is_larger else -1, radical(centre**2 - fmpq(c, a), 2))))


def in_radicals(number: Algebraic) -> Radical | Expression | None:
    """The modulus of a real number that is a root of a rational, or a square root of a quadratic number."""
    inner, index = number.polynomial.deflation()
    if inner.degree() == 1:
        return Radical(abs(fmpq(inner[0], inner[1])), index)
    if inner.degree() > 2 or index > 2:
        return None
    is_larger = _sign(number, index, fmpq(-inner[1], 2 * inner[2])) > 0
    value = quadratic_root(inner, is_larger)
    return call("sqrt", value) if index == 2 else product(_sign(number), value)


def _sign(number: Algebraic, exponent: int = 1, less: fmpq | int = 0) -> int:
    """That of number^exponent - less, for a real number."""

    def attempt() -> int | None:
        gap = number.ball().real ** exponent - less
        return 1 if gap > 0 else -1 if gap < 0 else None

    return with_enough_precision(attempt, "find the sign of an algebraic number")


def _exact_decimal(text: str) -> fmpq:
    tree = decimal(text)
    size = tree.operand if isinstance(tree, Negate) else tree
    return size.value * (-1 if isinstance(tree, Negate) else 1) if isinstance(size, Number) else fmpq(0)


def _algebraic(constant: dict[str, Any]) -> Gaussian | Algebraic:
    if constant["op"] == "rational":
        return Gaussian(fmpq(constant["re"]), fmpq(constant["im"]))
    near = Gaussian(_exact_decimal(constant["re"]), _exact_decimal(constant["im"]))
    root = nearest_root(fmpz_poly(list(map(fmpz, constant["polynomial"]))), near)
    assert isinstance(root, Gaussian | Algebraic)
    return root


class Speller:
    def __init__(self, names: Names) -> None:
        self.names = names
        self._known: dict[str, Gaussian | Algebraic] = {}

    def real(self, value: str | dict[str, Any]) -> Expression:
        if isinstance(value, str):
            return product(fmpq(value))
        if "decimal" in value:
            return decimal(value["decimal"])
        sign, size = self._signed(self._number(value["at"]))
        terms = [product(fmpq(c) * sign**j, raised(size, j)) for j, c in enumerate(value["polynomial"])]
        return combination(terms if isinstance(size, Radical) else terms[::-1])

    def modulus(self, value: str | dict[str, Any]) -> Radical | Expression:
        if isinstance(value, dict) and "modulus" in value:
            number = self._number(value["modulus"])
            if isinstance(number, Gaussian):
                return Radical(number.re**2 + number.im**2, 2)
            return self.names.of(number, "modulus", "rho")
        if isinstance(value, dict) and value.get("polynomial") == ["0", "1"]:
            return self._signed(self._number(value["at"]))[1]
        return self.real(value)

    def angle(self, value: dict[str, Any]) -> Expression:
        if "times_pi" in value:
            return product(fmpq(value["times_pi"]), PI)
        if "decimal" in value:
            return decimal(value["decimal"])
        number = self._number(value["argument"])
        if isinstance(number, Algebraic) and number.polynomial.degree() > 2:
            return self.names.of(number, "argument", "theta")
        c, b, a = number.polynomial.coeffs()
        centre, side = fmpq(-b, 2 * a), 1 if number.ball().imag > 0 else -1
        acute = call("atan", radical(fmpq(c, a) / centre**2 - 1, 2))
        return product(side, acute if centre > 0 else total((PI, product(-1, acute))))

    def _number(self, constant: dict[str, Any]) -> Gaussian | Algebraic:
        if (key := str(constant)) not in self._known:
            self._known[key] = _algebraic(constant)
        return self._known[key]

    def _signed(self, number: Gaussian | Algebraic) -> tuple[int, Radical | Expression]:
        """A real number as a sign times a tree."""
        if isinstance(number, Gaussian):
            return 1, product(number.re)
        size = in_radicals(number)
        return (1, self.names.of(number, "value", "w")) if size is None else (_sign(number), size)
