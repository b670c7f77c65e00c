"""A wave that departs from its monomials in any one place is rejected (spec/real-form.md, Waves)."""

from types import SimpleNamespace

import pytest
from flint import acb
from handwritten import verified
from real_form_samples import (
    CUBIC,
    LOGARITHMIC,
    NAMED,
    PI,
    RATIONAL_I,
    SHIFTED,
    SMALL_SINE,
    STRETCHED,
    TWO_SIGNS,
    WAVE,
    assert_rejected,
    changed,
    honest,
    off_by_two_units,
    other_root,
)

from certdf.verifier import Rejection
from certdf.verifier.real_form.waves import Wave


@pytest.mark.parametrize(
    ("source", "path", "value", "reason"),
    [
        (SMALL_SINE, f"{WAVE}.sine", None, "no sine and no shift"),
        (SMALL_SINE, f"{WAVE}.sine", "0e-3", "amplitude of the sine is not within"),
        (SMALL_SINE, f"{WAVE}.sine", "-1.000", "amplitude of the sine is not within"),
        (SMALL_SINE, f"{WAVE}.cosine", "5.0000e11", "amplitude is not within"),
        (SMALL_SINE, f"{WAVE}.shift", "0.000", "both a sine and a shift"),
        (SHIFTED, f"{WAVE}.cosine", off_by_two_units, "amplitude is not within"),
        (SHIFTED, f"{WAVE}.cosine", lambda text: "-" + text, "another direction"),
        (SHIFTED, f"{WAVE}.shift", off_by_two_units, "shift is not within"),
        (SHIFTED, f"{WAVE}.shift", None, "amplitude is not within"),
        (LOGARITHMIC, f"{WAVE}", lambda w: {**w, "cosine": "0e1", "sine": None, "shift": None}, "no sine and no shift"),
    ],
)
def test_a_forged_amplitude(source, path, value, reason):
    assert_rejected(source, path, value, reason)


@pytest.mark.parametrize(
    ("source", "path", "value", "reason"),
    [
        ("catalan(n)", f"{WAVE}.scale.modulus", "3", "modulus is not the stated one"),
        ("catalan(n)", f"{WAVE}.scale.modulus", "-4", "modulus is not the stated one"),
        ("catalan(n)", f"{WAVE}.scale.modulus", {"decimal": "4.2"}, "modulus is not within"),
        ("catalan(n)", f"{WAVE}.scale.exponent", f"-{3 * 10**200 + 1}/{2 * 10**200}", "real part is not the stated"),
        ("catalan(n)", f"{WAVE}.scale.exponent", {"polynomial": ["-3/2", "1"], "at": RATIONAL_I}, "is not real"),
        ("catalan(n)", f"{WAVE}.scale.exponent", {"polynomial": [], "at": PI}, "not algebraic"),
        ("catalan(n)", f"{WAVE}.scale.exponent", {"modulus": RATIONAL_I}, "key at is missing"),
        ("catalan(n)", f"{WAVE}.scale.factorial", 1, "power of the factorial"),
        ("catalan(n)", f"{WAVE}.scale.power", "1", "power of \\(n/e\\)"),
        ("catalan(n)", f"{WAVE}.scale.log", "1", "no such monomial"),
        (NAMED, f"{WAVE}.scale.modulus", {"modulus": RATIONAL_I}, "modulus is not the stated one"),
        (CUBIC, f"{WAVE}.scale.modulus.polynomial", ["1/1000000000000000000000000", "1"], "modulus is not the stated"),
        (STRETCHED, f"{WAVE}.scale.stretch", [], "left out"),
        (STRETCHED, f"{WAVE}.scale.stretch", lambda entries: entries * 2, "wrong or repeated"),
        (STRETCHED, f"{WAVE}.scale.stretch.0.degree", "1/3", "wrong or repeated"),
        (STRETCHED, f"{WAVE}.scale.stretch.0.coefficient", "1", "real part is not the stated one"),
    ],
)
def test_a_forged_scale(source, path, value, reason):
    assert_rejected(source, path, value, reason)


@pytest.mark.parametrize(
    ("source", "path", "value", "reason"),
    [
        (SMALL_SINE, f"{WAVE}.phase.angle", {"times_pi": "-1/2"}, "another direction"),
        (SMALL_SINE, f"{WAVE}.phase.angle", {"times_pi": "1/4"}, "another multiple"),
        (SMALL_SINE, f"{WAVE}.phase.angle", {"times_pi": "500/1001"}, "no such multiple"),
        (SMALL_SINE, f"{WAVE}.phase.angle", {"decimal": "1.572"}, "angle is not within"),
        (TWO_SIGNS, "form.waves.1.phase.angle", {"times_pi": "0"}, "another direction"),
        (NAMED, f"{WAVE}.phase.angle.argument", other_root, "argument of another number"),
        (STRETCHED, f"{WAVE}.phase.stretch.0.coefficient", "0", "imaginary part is not the stated one"),
        (LOGARITHMIC, f"{WAVE}.phase.log", "-1", "imaginary part is not the stated one"),
    ],
)
def test_a_forged_phase(source, path, value, reason):
    assert_rejected(source, path, value, reason)


@pytest.mark.parametrize(
    ("source", "path", "value", "reason"),
    [
        ("catalan(n)", f"{WAVE}.series.1.re", "-1", "real part is not the stated one"),
        ("catalan(n)", f"{WAVE}.series.1.im", "1", "imaginary part is not the stated one"),
        ("catalan(n)", f"{WAVE}.series.1.drop", "1/2", "no such monomial"),
        ("catalan(n)", f"{WAVE}.series", lambda entries: entries[:1], "do not show the terms that are kept"),
        ("catalan(n)", f"{WAVE}.series", lambda entries: entries * 2, "shown twice"),
        (SHIFTED, f"{WAVE}.series.1.im", "0", "imaginary part is not the stated one"),
        (NAMED, f"{WAVE}.series.1.im.decimal", off_by_two_units, "imaginary part is not within"),
    ],
)
def test_a_forged_series(source, path, value, reason):
    assert_rejected(source, path, value, reason)


def test_a_real_wave_has_a_real_series():
    wave = SimpleNamespace(shift=None, sine=None, phase=SimpleNamespace(is_sign=True), imaginary_terms=["1/n"])
    wave.cosine = SimpleNamespace(require_near=lambda *_: None)
    with pytest.raises(Rejection, match="no sine and no shift"):
        Wave.require_amplitude(wave, acb(1))


def test_a_decimal_exponent_is_one_number_in_the_wave_and_in_the_error():
    certificate = changed(honest("catalan(n)"), "leading.waves.0.scale.exponent", {"decimal": "-1.5"})
    statement = verified(changed(certificate, "leading.errors.0.exponent", {"decimal": "-1.5"})).statement
    assert "*4^n*n^r1)/(4^n*n^r1) -> 0" in statement and "where r1 is within 1e-1 of -1.5" in statement
