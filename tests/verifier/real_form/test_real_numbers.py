"""The numbers that a real form states (spec/real-form.md, Numbers)."""

import pytest
from analysed_sequences import constants_reader
from flint import acb, arb, fmpq, fmpq_poly
from handwritten import stopped
from handwritten_routes import point
from real_form_samples import WAVE, changed, honest

from certdf.verifier import Rejection
from certdf.verifier.asymptotic.number_fields import Comparer, Number
from certdf.verifier.asymptotic.number_names import NumberNames
from certdf.verifier.real_form.real_numbers import Quantity, RealReader, negated, over_i, rational_quantity


def test_a_long_exponent_of_a_decimal_is_an_ordinary_rejection():
    stopped(changed(honest("catalan(n)"), f"{WAVE}.cosine", "7.5e" + "0" * 5000), "amplitude is not within")


@pytest.fixture
def reader():
    constants = constants_reader()
    return RealReader(constants, Comparer(constants.budget), NumberNames(constants.printer))


def gaussian(real, imaginary):
    a, b = fmpq(real), fmpq(imaginary)
    return Quantity(acb(a, b), lambda: Number(fmpq_poly([a * a + b * b, -2 * a, 1]), lambda: acb(a, b)))


def test_the_polynomials_of_a_negative_and_of_a_quotient_by_i():
    golden = Number(fmpq_poly([-1, -1, 1]), lambda: acb((1 + arb(5).sqrt()) / 2))
    assert negated(golden).minimal == fmpq_poly([-1, 1, 1])
    cubic = fmpq_poly([5, 3, 2, 1])
    quotient = over_i(Number(cubic, lambda: cubic.complex_roots()[1][0]))
    assert quotient.minimal == fmpq_poly([25, 0, -11, 0, -2, 0, 1])


@pytest.mark.parametrize(
    ("true", "aspect", "right", "wrong"),
    [
        (gaussian(3, 4), "modulus", {"decimal": "5.0"}, [{"decimal": "3.0"}]),
        (gaussian(3, 4), "modulus", {"modulus": point(-5)}, [{"modulus": point(4)}, {"modulus": point(6)}]),
        (rational_quantity(fmpq(-1, 3)), "modulus", "1/3", ["-1/3", "1/6", "2/3"]),
        (gaussian(1, "2/3"), "imaginary part", "2/3", ["1/3", "1", "-2/3"]),
        (Quantity(acb(0, 2)), "real part", "0", ["1"]),
        (Quantity(acb(0, 2)), "imaginary part", "2", ["0"]),
    ],
)
def test_a_part_is_only_its_own_value(reader, true, aspect, right, wrong):
    assert reader.part(right, true, aspect).text.string
    for value in wrong:
        with pytest.raises(Rejection, match="not the stated one|not within|known only as a ball"):
            reader.part(value, true, aspect)


@pytest.mark.parametrize(
    ("turns", "reason"), [("1/4", "another multiple"), ("3/4", "another multiple"), ("-1/2", "direction")]
)
def test_an_angle_is_only_its_own_multiple_of_pi(reader, turns, reason):
    assert reader.angle({"times_pi": "1/2"}, gaussian(0, "1/3")).rational == fmpq(1, 2)
    with pytest.raises(Rejection, match=reason):
        reader.angle({"times_pi": turns}, gaussian(0, "1/3"))


def test_a_real_ball_has_an_exact_angle(reader):
    assert reader.angle({"times_pi": "1"}, Quantity(acb(-arb.pi()))).rational == 1


def test_a_number_has_one_spelling(reader):
    with pytest.raises(Rejection, match="the key 'at' is not known"):
        reader.part({"decimal": "3.0", "at": point(3)}, gaussian(3, 4), "real part")
    with pytest.raises(Rejection, match="the key 'times_pi' is not known"):
        reader.angle({"decimal": "0.93", "times_pi": "0"}, gaussian(3, 4))
