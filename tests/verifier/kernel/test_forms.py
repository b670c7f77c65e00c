"""Domains against the conditions that name them, and the domain that each operation on forms keeps."""

from itertools import product
from math import prod

import pytest

from certdf.verifier.kernel.budget import Budget
from certdf.verifier.kernel.domains import Domain, where_at_least, where_nonzero
from certdf.verifier.kernel.forms import Form
from certdf.verifier.kernel.generators import Generators
from certdf.verifier.kernel.metered_ring import MeteredRing
from certdf.verifier.kernel.syntax import Line


@pytest.fixture
def ring():
    return MeteredRing(Budget(1), 2, 0)


def least_domain(condition):
    return Domain(max((n + 1 for n in range(50) if not condition(n)), default=0))


def test_where_a_line_is_at_least_a_bound():
    for step, offset, bound in product((1, 2, 3), range(-7, 4), range(-2, 3)):
        line = Line(step, offset)
        assert where_at_least(line, bound) == least_domain(lambda n: line.at(n) >= bound)  # noqa: B023


@pytest.mark.parametrize("roots", [(), (-3,), (0,), (2, 7), (7, -9, 2)])
def test_where_a_polynomial_is_not_zero(ring, roots):
    polynomial = prod((ring.variable - root for root in roots), start=ring.variable * 2 - 41)
    assert where_nonzero(polynomial) == least_domain(lambda n: n not in roots)


@pytest.mark.parametrize("exponent", [1, -1])
def test_a_shift_holds_only_where_the_image_of_each_generator_does(ring, exponent):
    generators = Generators(ring)
    (generator,) = generators.new(1)
    generators.define(generator, Form(generator * 2, Domain(5)))
    assert generators.shift(Form(generator**exponent)) == Form((generator * 2) ** exponent, Domain(5))
