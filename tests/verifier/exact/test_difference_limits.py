"""The claim `difference` has two values, and compares a bounded number of terms (spec/exact.md)."""

from handwritten import Draft, stopped

from certdf.verifier import BeyondLimit


def test_a_difference_has_two_values_and_a_bounded_range():
    d = Draft()
    sides = d.in_n("1"), d.in_n("2")
    stopped(d.difference(*sides, 0, ["1", "2", "3"], 0), "not two different scalars")
    stopped(d.difference(*sides, 10**17, ["1", "2"], 0), "consecutive terms", BeyondLimit)
