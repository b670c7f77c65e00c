"""The numbers that a real form states (spec/real-form.md, Numbers)."""

from handwritten import stopped
from real_form_samples import WAVE, changed, honest


def test_a_long_exponent_of_a_decimal_is_an_ordinary_rejection():
    stopped(changed(honest("catalan(n)"), f"{WAVE}.cosine", "7.5e" + "0" * 5000), "amplitude is not within")
