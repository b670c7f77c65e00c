"""Each operation on models, against Arb or its formula (spec/closed-forms.md, Models)."""

from math import factorial

import pytest
from closed_form_drafts import (
    close,
)
from flint import acb, acb_series, arb, ctx, fmpq
from handwritten_routes import oracle_precision  # noqa: F401
from local_models import assert_model, model

from certdf.verifier import Rejection
from certdf.verifier.closed_forms.local_model import SlitDisk
from certdf.verifier.closed_forms.principal_values import NotAnalytic
from certdf.verifier.kernel.budget import Budget


@pytest.mark.parametrize(("a", "b"), [(0, 0), (0, -2), (2, "-1/2"), (2, "1/2"), (2, 3), ("1/4", 3)])
def test_the_supremum_of_a_monomial(a, b):
    a, b, least = fmpq(a), fmpq(b), 3 * arb(2).log()
    found = model([]).disk.supremum(a, -b)
    for x in (least, least + 1, 9, 12):
        for angle in (0, arb.pi()):
            assert not (-a * arb(x)).exp() * abs(acb(x, angle)) ** b > found
    y = (least + arb.pi()).max(arb(b / a)) if b > 0 else least
    assert close(found, (-a * (y - arb.pi() * (b > 0))).exp() * y**b)


def test_sums_and_products_keep_every_rest():
    """On this disk |t| is at most 1/8."""
    one, other = model([(0, 0, 2), (1, 0, -3)], [(2, 0, 5)]), model([(-1, 0, 7), (1, 0, 3), (2, 0, -1)], [(3, 0, 11)])
    assert_model(one + other, [(-1, 0, 7), (0, 0, 2)], [(2, 0, 5 + 1 + fmpq(11, 8))])
    rest = 5 * (7 + fmpq(3, 8**2) + fmpq(1, 8**3) + fmpq(11, 8**4)) + fmpq(11, 8**2) * (2 + fmpq(3, 8))
    assert_model(one * other, [(-1, 0, 14), (0, 0, -21)], [(1, 0, rest + 6 + fmpq(11, 8) + fmpq(3, 8**2))])
    logarithms = model([(1, 2, 3)]) * model([(1, -3, 2)], [(1, -4, 1)])
    assert_model(logarithms, [(2, -1, 6)], [(2, -2, 3)])
    assert_model(model([(k, 0, 1) for k in range(4)]), [(k, 0, 1) for k in range(3)], [(3, 0, 1)])
    assert_model(model([(k, 0, 1) for k in range(5)]), [(k, 0, 1) for k in range(3)], [(3, 0, "9/8")])


def test_a_bound_rounds_upwards():
    assert model([], [(0, 0, arb(1, 0.5))]).rest[0][1] >= 1.5


@pytest.mark.parametrize("exponent", ["-1", "-5/2", "1/2", "9/2"])
@pytest.mark.parametrize("c", [1, 4])
def test_the_power_of_a_model(c, exponent):
    x, alpha, s = model([(2, 1, c), (3, 1, -3 * c)]), fmpq(exponent), arb(3) / 8
    series = [arb(c) ** alpha * arb(alpha).bin(j) * (-3) ** j for j in range(4)]
    last = abs(series[3]) * ((1 - s) ** (alpha - 3)).max((1 + s) ** abs(alpha))
    terms = [(2 * alpha + j, alpha, value) for j, value in enumerate([*series[:3], last])]
    assert_model(x.disk.power(x, alpha), terms[:3], terms[3:])
    assert x.disk.power(x, alpha).is_branched == (alpha != -1)


@pytest.mark.parametrize("c", [1, 4])
def test_the_logarithm_of_a_model(c):
    x, first = model([(0, 0, c), (1, 0, -3 * c)]), [(0, 0, arb(c).log())] * (c != 1)
    assert_model(x.disk.log(x), [*first, (1, 0, -3), (2, 0, "-9/2")], [(3, 0, 9 * fmpq(8, 5) ** 3)])
    assert not x.disk.log(x).is_branched
    x = model([(2, 0, c)])
    assert_model(x.disk.log(x), [(0, 1, -2), *first], [])
    assert x.disk.log(x).is_branched


@pytest.mark.parametrize("name", ["exp", "sin", "cos", "sinh", "cosh"])
@pytest.mark.parametrize(
    ("c", "over_pi"), [(0, None), (1, None), (-1, None), (acb(1, 2), None), (None, acb(0.25, -1))], ids=str
)
def test_an_entire_function_of_a_model(name, c, over_pi):
    c = c if over_pi is None else over_pi * arb.pi()
    x = model([(0, 0, c), (1, 0, -3)], length=5, over_pi=over_pi)
    z = acb_series([c, -3], prec=5)
    if name in ("sinh", "cosh"):
        series = (z.exp() + (-z).exp() * (1 if name == "cosh" else -1)) / 2
    else:
        series = getattr(z, name)()
    last = (abs(series[0]) + abs(series[1]) / 3) * (arb(3) / 8).exp() * 3**5 / factorial(5)
    assert_model(x.disk.entire(name, x), [(j, 0, series[j]) for j in range(5) if series[j] != 0], [(5, 0, last)])


def test_rational_coefficients_stay_exact():
    """The exponential of a multiple of a logarithm needs that multiple as a rational."""
    x, small = model([(0, 0, 1), (1, 0, 1)]), model([(1, 0, 1)])
    disk = x.disk
    for result in (
        disk.power(x + x, fmpq(-1)),
        disk.power(x, fmpq(1, 2)),
        disk.entire("exp", small),
        disk.entire("sin", small),
    ):
        assert {type(c) for _, c in result.terms} == {fmpq}


def test_a_small_part_that_may_reach_1():
    x = model([(0, 0, 1), (1, 0, 8)])
    x.disk.total = lambda *_: arb(1)
    with pytest.raises(NotAnalytic, match="does not outweigh"):
        x.disk.power(x, fmpq(-1))


def test_the_exponential_of_a_logarithm():
    x = model([(0, 1, "3/2")])
    assert_model(x.disk.entire("exp", x), [("-3/2", 0, 1)], [])


@pytest.mark.parametrize(
    ("operation", "terms", "rest", "reason"),
    [
        ("-1", [], [], "divisor may be 0"),
        ("-1", [], [(1, 0, 1)], "divisor may be 0"),
        ("-1", [(0, 0, acb(arb(0, 1)))], [], "divisor may be 0"),
        ("-1", [(0, 0, 1), (1, 0, 8)], [], "does not outweigh"),
        ("-1", [(0, 0, 1), (1, 0, 4)], [(2, 0, 33)], "does not outweigh"),
        ("1/2", [(0, 0, -1)], [], "branch cut"),
        ("1/2", [(0, 0, acb(-40, 4)), (1, 0, 40)], [], "branch cut"),
        ("log", [(0, 0, acb(-40, 4)), (1, 0, 40)], [], "branch cut"),
        ("log", [(0, 1, 1)], [], "logarithm of a logarithm"),
        ("log", [(0, -1, 1)], [], "logarithm of a logarithm"),
        ("exp", [], [(0, 0, 1)], "too short"),
        ("exp", [(0, 1, acb(2).sqrt())], [], "no rational multiple"),
        ("exp", [(0, "1/2", 1)], [], "no rational multiple"),
        ("sin", [(0, 1, 1)], [], "no rational multiple"),
    ],
)
def test_an_operation_outside_its_conditions(operation, terms, rest, reason):
    x = model(terms, rest)
    with pytest.raises(Rejection, match=reason):
        if operation[-1].isdigit():
            x.disk.power(x, fmpq(operation))
        else:
            x.disk.log(x) if operation == "log" else x.disk.entire(operation, x)


def test_a_root_needs_only_its_own_disk_off_the_cut():
    x = model([(0, 0, acb(-40, 6)), (1, 0, 40)])
    assert close(x.disk.power(x, fmpq(1, 2)).terms[0][1], acb(-40, 6).sqrt())


@pytest.mark.parametrize("length", [2, 3, 5])
@pytest.mark.parametrize("operation", ["power", "log", "exp", "cos", "nested"])
def test_the_rest_of_a_model_bounds_the_true_error(operation, length):
    def both(algebra, x):
        if operation == "nested":
            logarithm = algebra.log(algebra.power(x + algebra.constant(fmpq(-2)), fmpq(-1)))
            return algebra.power(logarithm + x, fmpq(1, 2))
        if operation == "power":
            return algebra.power(x, fmpq(-5, 2))
        return algebra.log(x) if operation == "log" else algebra.entire(operation, x)

    class Values:
        constant = staticmethod(acb)
        log = staticmethod(acb.log)
        power = staticmethod(lambda x, exponent: x ** acb(exponent))
        entire = staticmethod(lambda name, x: getattr(x, name)())

    with ctx.workprec(200):
        disk = SlitDisk([((fmpq(0), fmpq(0)), fmpq(2)), ((fmpq(1), fmpq(0)), fmpq(3))], 6, length, Budget(1), None)
        model = both(disk, disk.z)
        ((order, size),) = model.rest
        for t in (acb(0, turn).exp() / far for turn in (-3.1, -1, 0, 2, 3.1) for far in (64.01, 500, 10**6)):
            monomial = lambda key, t=t: t ** acb(key[0]) * (-t.log()) ** acb(-key[1])  # noqa: E731
            error = both(Values, 2 + 3 * t) - sum(c * monomial(key) for key, c in model.terms)
            assert abs(error) < size * abs(monomial(order))


def test_what_is_computed_from_a_branched_model_is_branched():
    t, plain = model([(1, 0, 1)]), model([(0, 0, -2)])
    disk = t.disk
    root = disk.power(t, fmpq(1, 2))
    results = [root + plain, plain + root, root * plain, plain * root, disk.entire("sin", root), disk.power(root, -1)]
    assert all(result.is_branched for result in results)
    assert not disk.power(plain * plain * plain + t, fmpq(-1)).is_branched
