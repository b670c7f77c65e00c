"""A real form that departs from its expansion in any one place is rejected (spec/real-form.md)."""

import copy
import json
from functools import cache
from types import SimpleNamespace

import pytest
from flint import acb, arb, fmpq
from handwritten import stopped, verified

import certdf
from certdf.verifier import BeyondLimit, Rejection
from certdf.verifier.kernel.budget import Budget
from certdf.verifier.real_form.real_numbers import Quantity
from certdf.verifier.real_form.restatement import RealForm
from certdf.verifier.real_form.waves import Place, Size, Source, Wave

SMALL_SINE = "a(n+2) = -a(n); a(0) = 10^12; a(1) = 1"
SHIFTED = "1/sqrt(1 + 2*z + 3*z^2)"
NAMED = "1/sqrt(1 + z^2 + z^3/2)"
CUBIC = "1/sqrt(1 - z - z^2 - z^3)"
STRETCHED = "hermite(n, 1)"
TWO_SIGNS = "n*2^n + 3*(-2)^n"
BOTH_LEADING = "2^n + 3*(-2)^n"
LOGARITHMIC = "(n+1)*(n+2)*a(n+2) = (2*n+1)*(n+1)*a(n+1) - (n^2+1)*a(n); a(0) = 1; a(1) = 0"
NEARER = "tan(z)/(1-2*z)^2 + 1/(1+2*z-z^70)"
UNTIED = "1/(2-exp(z)) + 1/(1-2*exp(z))"
ROOT = "sqrt(2 - exp(z))"


@cache
def honest(source, order=2):
    return json.loads(certdf.asymptotics(source, order, digits=10).certificate.text)


def changed(certificate, path, value):
    """A copy with one place of the claim replaced by a value, or by what a function makes of it."""
    forged = copy.deepcopy(certificate)
    *parents, last = [int(key) if key.isdigit() else key for key in path.split(".")]
    holder = forged["claim"]
    for key in parents:
        holder = holder[key]
    holder[last] = value(holder[last]) if callable(value) else value
    return forged


def off_by_two_units(text):
    mantissa, mark, exponent = text.partition("e")
    return mantissa[:-1] + str((int(mantissa[-1]) + 5) % 10) + mark + exponent


def other_root(constant):
    return {**constant, "im": "-" + constant["im"]}


RATIONAL_I = {"op": "rational", "re": "0", "im": "1"}
PI = {"op": "Pi", "arguments": []}
WAVE = "form.waves.0"


@pytest.mark.parametrize(
    ("source", "path", "value", "reason"),
    [
        # Amplitudes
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
        # Scales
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
        # Phases
        (SMALL_SINE, f"{WAVE}.phase.angle", {"times_pi": "-1/2"}, "another direction"),
        (SMALL_SINE, f"{WAVE}.phase.angle", {"times_pi": "1/4"}, "another multiple"),
        (SMALL_SINE, f"{WAVE}.phase.angle", {"times_pi": "500/1001"}, "no such multiple"),
        (SMALL_SINE, f"{WAVE}.phase.angle", {"decimal": "1.572"}, "angle is not within"),
        (TWO_SIGNS, "form.waves.1.phase.angle", {"times_pi": "0"}, "another direction"),
        (NAMED, f"{WAVE}.phase.angle.argument", other_root, "argument of another number"),
        (STRETCHED, f"{WAVE}.phase.stretch.0.coefficient", "0", "imaginary part is not the stated one"),
        (LOGARITHMIC, f"{WAVE}.phase.log", "-1", "imaginary part is not the stated one"),
        # Series
        ("catalan(n)", f"{WAVE}.series.1.re", "-1", "real part is not the stated one"),
        ("catalan(n)", f"{WAVE}.series.1.im", "1", "imaginary part is not the stated one"),
        ("catalan(n)", f"{WAVE}.series.1.drop", "1/2", "no such monomial"),
        ("catalan(n)", f"{WAVE}.series", lambda entries: entries[:1], "do not show the terms that are kept"),
        ("catalan(n)", f"{WAVE}.series", lambda entries: entries * 2, "shown twice"),
        (SHIFTED, f"{WAVE}.series.1.im", "0", "imaginary part is not the stated one"),
        (NAMED, f"{WAVE}.series.1.im.decimal", off_by_two_units, "imaginary part is not within"),
        # Which terms are shown, and the error
        (TWO_SIGNS, "form.waves", lambda waves: waves[:1], "do not show the terms that are kept"),
        (TWO_SIGNS, "form.waves", lambda waves: waves * 2, "shown twice"),
        ("catalan(n)", "form.errors.0", lambda s: {**s, "drop": "3", "exponent": "-9/2"}, "another size"),
        ("catalan(n)", "form.errors", lambda errors: errors * 2, "another size"),
        ("catalan(n)", "form.errors.0.log", "-1", "another size"),
        (NEARER, "form.waves", lambda waves: waves[1:], "not shown to be within the error"),
        (NEARER, "form.errors.0.circle", 0, "not proved equal"),
        (NEARER, "form.waves.0.scale.modulus", "2", "known only as a ball"),
        (NEARER, "form.waves.0.scale.source.point", 2, "there is no point 2"),
        (UNTIED, "form.waves.1.scale.circle", 0, "not proved equal"),
        (ROOT, "form.errors.0", lambda s: {**s, "log": "-1"}, "not shown to be within the error"),
        # The leading term
        (BOTH_LEADING, "leading.waves", lambda waves: waves[:1], "not shown to be negligible"),
        ("catalan(n)", "leading.errors.0", lambda s: {**s, "drop": "1", "exponent": "-5/2"}, "to be negligible"),
        ("catalan(n)", "leading.errors.0", lambda s: {**s, "drop": "-1", "exponent": "-1/2"}, "smaller than the error"),
        ("catalan(n)", "leading.errors.0", lambda s: {**s, "drop": "1/2", "exponent": "-2"}, "two sizes"),
        ("catalan(n)", "leading.errors", lambda errors: errors * 2, "more than one error"),
    ],
)
def test_a_forged_form_is_rejected(source, path, value, reason):
    assert verified(honest(source)).data["form"] == honest(source)["claim"]["form"]
    stopped(changed(honest(source), path, value), reason)


def test_the_larger_of_two_near_poles_is_the_leading_one():
    certificate = honest(NEARER)
    farther = certificate["claim"]["form"]["waves"][1]
    forged = changed(certificate, "leading", {"waves": [farther], "errors": [farther["scale"]]})
    stopped(forged, "not shown to be negligible")


def test_the_edge_of_the_disk_is_part_of_the_error():
    certificate = honest("1/(2-exp(z))")
    scale = certificate["claim"]["form"]["errors"][0]
    stopped(changed(certificate, "form.errors", [{**scale, "log": "-1"}]), "not shown to be within the error")


def test_moduli_that_are_not_compared_give_no_leading_term():
    certificate = honest(UNTIED)
    waves = certificate["claim"]["form"]["waves"]
    assert "leading" not in certificate["claim"]
    stopped(changed(certificate, "leading", {"waves": waves, "errors": [waves[0]["scale"]]}), "smaller than the error")


def test_a_constant_that_may_be_zero_is_no_leading_term():
    certificate = honest("(exp(z) - 2*cosh(z) + exp(-z))/(2-exp(z)) + 1/(3-exp(z))/(1+z^2/9)")
    wave = certificate["claim"]["form"]["waves"][0]
    assert wave["cosine"].startswith("0e") and "leading" not in certificate["claim"]
    stopped(changed(certificate, "leading", {"waves": [wave], "errors": [wave["scale"]]}), "differ from 0")


@pytest.mark.parametrize("source", ["catalan(n)", ROOT])
def test_the_right_formula_of_an_audit_is_checked(source):
    certificate = json.loads(certdf.audit(source, "a(n) ~ 7^n").certificate.text)
    assert "\nand in fact " in verified(certificate).statement
    stopped(changed(certificate, "truth.waves.0.cosine", off_by_two_units), "amplitude is not within")
    stopped(changed(certificate, "truth.errors.0", lambda s: {**s, "drop": "1", "exponent": "-5/2"}), "negligible")


def test_a_circle_is_one_modulus_in_all_forms():
    forged = changed(honest(NEARER), "leading.waves.0.scale.circle", 1)
    stopped(changed(forged, "leading.errors.0.circle", 1), "not proved equal")


def test_the_edge_of_the_disk_ties_with_no_point():
    stopped(changed(honest("1/(2-exp(z))"), "form.errors.0.circle", 0), "not proved equal")


def test_a_decimal_exponent_is_one_number_in_the_wave_and_in_the_error():
    certificate = changed(honest("catalan(n)"), "leading.waves.0.scale.exponent", {"decimal": "-1.5"})
    statement = verified(changed(certificate, "leading.errors.0.exponent", {"decimal": "-1.5"})).statement
    assert "*4^n*n^r1)/(4^n*n^r1) -> 0" in statement and "where r1 is within 1e-1 of -1.5" in statement


def test_the_error_of_the_analysis_is_left_out_too():
    """The series of 2^n ends after one term, so nothing else stops a claim of any precision."""
    certificate = json.loads(certdf.audit("2^n + 1", "a(n) ~ 3^n").certificate.text)
    stopped(changed(certificate, "truth.errors.0", lambda s: {**s, "drop": "50", "exponent": "-50"}), "negligible")


def lasting(*sources):
    """Whether the first monomial of these sources cannot cancel against the others."""
    place = Place(fmpq(0), fmpq(0))
    one = Quantity(acb(1))
    sizes = [Size(Source(acb(1), 0, fmpq(0), *parts, {place: one}), place) for parts in sources]
    return RealForm.is_lasting(SimpleNamespace(shown=set(sizes)), sizes[0])


def test_two_leading_monomials_that_may_be_one_can_cancel():
    def source(rate=2, stretch=1, exponent=0):
        return Quantity(acb(rate)), {fmpq(1, 2): Quantity(acb(stretch))}, Quantity(acb(exponent))

    assert not lasting(source(), source()) and not lasting(source(), source(rate=arb(2, 1e-30)))
    assert all(lasting(source(), source(**keys)) for keys in ({"rate": -2}, {"stretch": 1 + 1j}, {"exponent": 1j}))


def test_a_real_wave_has_a_real_series():
    wave = SimpleNamespace(shift=None, sine=None, phase=SimpleNamespace(is_sign=True), imaginary_terms=["1/n"])
    wave.cosine = SimpleNamespace(require_near=lambda *_: None)
    with pytest.raises(Rejection, match="no sine and no shift"):
        Wave.require_amplitude(wave, acb(1))


def test_sizes_that_balls_do_not_part_are_not_compared():
    form = SimpleNamespace(
        reader=SimpleNamespace(budget=Budget(1)), expansion=SimpleNamespace(compare_levels=lambda *_: 0)
    )
    source = Source(acb(1), 0, fmpq(0), Quantity(acb(1)), {}, Quantity(acb(arb(0, 1e-30))))
    assert RealForm.compare(form, *(Size(source, Place(fmpq(0), fmpq(log))) for log in (0, 1))) is None


def test_a_long_exponent_of_a_decimal_is_an_ordinary_rejection():
    stopped(changed(honest("catalan(n)"), f"{WAVE}.cosine", "7.5e" + "0" * 5000), "amplitude is not within")


def test_limits():
    stopped(changed(honest(SMALL_SINE), "form.errors.0.drop", f"1/{10**30}"), "drop of a monomial", BeyondLimit)
    stopped(changed(honest(SMALL_SINE), f"{WAVE}.phase.angle", {"times_pi": "1/5001"}), "denominator", BeyondLimit)
    stopped(changed(honest(SMALL_SINE), "form.errors", [{}] * 10_000), "number of waves", BeyondLimit)
