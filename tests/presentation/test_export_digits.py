"""Exported digits are true of the whole ball."""

from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from certdf.presentation.export.digits import parts, shared_digits


@pytest.mark.parametrize(
    ("ball", "expected"),
    [
        ("1.2996 +/- 5e-4", {}),
        ("1.2396 +/- 5e-4", {"": ("1", "2", 0)}),
        ("9.99999 +/- 1e-4", {}),
        ("0 +/- 1e-50", {}),
        ("1.5 +/- 1e99999999999999", {}),
        ("-0.001256 +/- 1e-99999999999999", {"": ("-0", "00125", 0)}),
        ("3.0138e100000000000 +/- 1e99999999996", {"": ("3", "013", 10**11)}),
        ("12.345 - 0.678*I +/- 1e-3", {"/re": ("12", "34", 0), "/im": ("-0", "67", 0)}),
        ("-14.956*I +/- 1e-3", {"/im": ("-14", "95", 0)}),
    ],
)
def test_digits_stop_before_a_carry(ball, expected):
    assert parts(ball) == expected


@given(st.integers(10**3, 10**12), st.integers(-20, 20), st.integers(0, 999), st.integers(-6, 3))
def test_digits_are_true_of_both_ends(middle, unit, error, shift):
    midpoint, radius = f"{middle}e{unit}", f"{error}e{unit + shift}"
    if found := shared_digits(midpoint, radius):
        start = Fraction(f"{found.whole}.{found.decimals}e{found.exponent}")
        step = Fraction(10) ** (found.exponent - len(found.decimals))
        assert start <= Fraction(midpoint) - Fraction(radius) <= Fraction(midpoint) + Fraction(radius) < start + step
