"""Applying one operation many times, in any ring."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

Value = TypeVar("Value")


def balanced(combine: Callable[[Value, Value], Value], values: Sequence[Value]) -> Value:
    """Halving keeps the operands of one size, and an expression shallow."""
    middle = len(values) // 2
    return combine(balanced(combine, values[:middle]), balanced(combine, values[middle:])) if middle else values[0]


def binary_power(multiply: Callable[[Value, Value], Value], one: Value, base: Value, exponent: int) -> Value:
    result = one
    for bit in f"{exponent:b}":
        result = multiply(result, result)
        if bit == "1":
            result = multiply(result, base)
    return result


def polynomial_at(coefficients: Sequence[Any], point: Any, zero: Value) -> Value:
    value: Any = zero
    for coefficient in reversed(coefficients):
        value = value * point + coefficient
    return value
