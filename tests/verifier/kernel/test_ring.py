"""The ring: integer roots, products, and the size bounds that keep FLINT from aborting, against direct computation."""

from itertools import product

import pytest
from flint import fmpq

from certdf.verifier.exact.sequence import Sequence
from certdf.verifier.kernel import metered_ring as ring_module
from certdf.verifier.kernel.budget import DEGREE, MEMORY, NUMBER, POLYNOMIAL, Budget
from certdf.verifier.kernel.forms import Form
from certdf.verifier.kernel.generators import Generators
from certdf.verifier.kernel.metered_ring import MeteredRing, norm_bits, spread
from certdf.verifier.kernel.ring import ONE, Fraction, Ring
from certdf.verifier.kernel.stops import BeyondLimit

# One generator, the variable and one parameter.
g, n, x = MeteredRing(Budget(1), 1, 1).symbols
SAMPLES = [g**0, -(2**70) * x, n + 1, g * n - 5, 7 * n**3 + 7 * n + 7, 2**90 * n**2 + x, (g + n**2 + x + 1) ** 3]


@pytest.fixture
def ring():
    return MeteredRing(Budget(1), 1, 1)


def box(*degrees):
    """The sum of all monomials up to these degrees."""
    return g.context().from_dict(dict.fromkeys(product(*[range(degree + 1) for degree in degrees]), 1))


@pytest.mark.parametrize("cofactor", [n**0, 3 * n - 1, n**2 + n - 5])
def test_integer_roots_close_to_their_bound(ring, cofactor):
    for root, other in product([*range(-12, 13), 17, 19, 37, -38, 67, 71], [-15, -9, -5, -2, -1, 0, 3, 9]):
        assert Fraction(ring, (n - root) * (n - other) * cofactor).integer_roots == sorted({root, other})


@pytest.mark.parametrize(("step", "offset"), list(product(range(3), range(-1, 2))))
def test_a_polynomial_along_a_line(ring, step, offset):
    assert Fraction(ring, n**2 + x).at_line(step, offset).numerator == (step * n + offset) ** 2 + x


def test_a_polynomial_at_a_multiple_or_a_fraction_of_the_variable(ring):
    square = ring.variable * ring.variable
    assert square.compose(ring.variable * 2) == square * 4
    assert square.compose(ring.variable / 2) == square / 4


@pytest.mark.parametrize("polynomial", [*SAMPLES, 3 * x, -3 * x, 5 * x, 7 * box(0, 2, 0), 7 * box(0, 4, 0)], ids=len)
def test_the_norm_is_bounded(polynomial):
    assert sum(map(abs, polynomial.coeffs())) <= 2 ** norm_bits(polynomial)


@pytest.mark.parametrize("polynomial", [x, -x, 2 * x, -4 * x, 7 * box(0, 1, 0), 7 * box(0, 3, 0)], ids=str)
def test_the_bound_on_the_norm_is_attained(polynomial):
    assert 2 ** norm_bits(polynomial) < 2 * sum(map(abs, polynomial.coeffs()))


def test_a_product_has_no_more_terms_and_bits_than_were_paid_for(ring):
    for a, b, count in product(SAMPLES, SAMPLES, [1, 3]):
        result = a * b**count
        assert len(result) <= spread(a, b.degrees(), count, exactly=True) <= spread(a, b.degrees(), count)
        assert sum(map(abs, result.coeffs())) <= 2 ** ring.afford(a, b, count)


@pytest.mark.parametrize("exactly", [False, True])
@pytest.mark.parametrize(
    ("a", "b"),
    [(box(2, 3, 0), box(0, 1, 0)), (box(0, 0, 3), box(1, 2, 0)), (g**9 + x**9, box(0, 2, 0)), (box(1, 2, 1), g**0)],
    ids=len,
)
def test_the_bound_on_the_terms_is_attained(a, b, exactly):
    assert spread(a, b.degrees(), 3, exactly) == len(a * b**3)


def test_a_long_product_is_split_without_loss(ring):
    a, b = box(3, 45, 0) + 5 * g**2 * x, (g - 2) * (n - 1) ** 44 + x
    assert ring.times(a, b) == a * b


def test_a_product_past_the_degree(ring):
    with pytest.raises(BeyondLimit, match="degree"):
        ring.times(n**DEGREE.size, n)


@pytest.mark.parametrize(
    ("base", "count"),
    [(2**640_000 * (n + 1), 200), (g + n + x + 1, 2000), (2**6400 * (n + x + 1), 150)],
    ids=["long coefficients", "many terms", "both"],
)
def test_a_power_past_the_size(ring, base, count):
    with pytest.raises(BeyondLimit, match="size of a polynomial"):
        ring.afford(ring.one, base, count)


@pytest.mark.parametrize(("generators", "words"), [(1, 2), (78, 12)])
def test_each_term_takes_words_for_its_coefficient_and_its_exponents(monkeypatch, generators, words):
    ring = MeteredRing(Budget(1), generators, 1)
    a, b = (sum(symbol**i for i in range(10)) for symbol in ring.symbols[:2])
    monkeypatch.setattr(ring_module, "POLYNOMIAL", POLYNOMIAL._replace(size=100 * words))
    assert len(ring.times(a, b)) == 100
    monkeypatch.setattr(ring_module, "POLYNOMIAL", POLYNOMIAL._replace(size=100 * words - 1))
    with pytest.raises(BeyondLimit, match="size of a polynomial"):
        ring.times(a, b)


def test_a_dense_product_is_not_paid_by_its_pairs_of_terms(ring):
    long = 2**6400 * box(0, 1000, 0)
    assert ring.afford(long, long) >= 12_800


@pytest.mark.parametrize(
    ("a", "b"), [(n**200 - 1, n - 1), (2**2000 * (n**10 - 1), n - 1)], ids=["many terms", "long coefficients"]
)
def test_a_common_factor_stays_if_the_quotient_may_be_past_the_size(monkeypatch, ring, a, b):
    monkeypatch.setattr(ring_module, "POLYNOMIAL", POLYNOMIAL._replace(size=100))
    assert ring.cancel(a, b) == (a, b) and ring.cancel(b, a) == (b, a)
    assert ring.cancel(n**2 - 1, n - 1) == (n + 1, 1)
    assert MeteredRing(Budget(10), 1, 1).cancel(a, b) == (a / b, 1)


def test_a_denominator_in_lowest_terms_has_a_positive_first_coefficient(ring):
    assert ring.cancel(n, x) == (n, x) and ring.cancel(2 * n, -2 * x) == (-n, x)


@pytest.mark.parametrize(("left", "right"), [(9000, 0), (0, 9000), (4000, 4000)])
def test_a_product_of_numbers_past_the_size(monkeypatch, ring, left, right):
    monkeypatch.setattr("certdf.verifier.kernel.budget.NUMBER", NUMBER._replace(size=5000))
    with pytest.raises(BeyondLimit, match="size of a number"):
        ring.dot([(fmpq(2**left), fmpq(2**right))])


def test_a_sum_of_small_fractions_past_the_size(monkeypatch, ring):
    monkeypatch.setattr("certdf.verifier.kernel.budget.NUMBER", NUMBER._replace(size=5000))
    with pytest.raises(BeyondLimit, match="size of a number"):
        ring.dot([(fmpq(1, prime**1000), ONE) for prime in (3, 5, 7, 11)])


def test_a_rising_factorial_past_the_size(monkeypatch, ring):
    monkeypatch.setattr("certdf.verifier.kernel.budget.NUMBER", NUMBER._replace(size=5000))
    with pytest.raises(BeyondLimit, match="size of a number"):
        ring.rising(ONE, 1000)


def test_a_single_step_of_a_reduction_past_the_size(monkeypatch, ring):
    monkeypatch.setattr(ring_module, "POLYNOMIAL", POLYNOMIAL._replace(size=100))
    with pytest.raises(BeyondLimit, match="size of a polynomial"):
        ring.pseudo_remainder(g * box(0, 9, 0), g - box(0, 0, 9), 0)


STORED = {
    "form": lambda generators, form: Sequence(generators.ring, fmpq, lambda: form).form,
    "image": lambda generators, form: generators.define(*generators.new(1), form),
    "shift": lambda generators, form: generators.applied([ONE, ONE], form, "sequence"),
}


@pytest.mark.parametrize("name", STORED)
def test_a_stored_form_counts_as_memory(ring, name):
    STORED[name](Generators(ring), Form(Fraction(ring, 2**100_000 * n)))
    assert ring.budget.spent[MEMORY] > 100_000


def test_metering_changes_no_result(ring):
    def results(own):
        samples = [Fraction(own, polynomial) for polynomial in SAMPLES]
        found = [(a / b + b) ** 2 * a.at_line(2, -1) for a, b in product(samples, samples)]
        return [(fraction.numerator, fraction.denominator) for fraction in found]

    assert results(Ring(1, 1)) == results(ring)
