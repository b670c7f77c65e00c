"""Each step of spec/sums.md against terms summed directly, and forgeries that need one particular step."""

import json
from fractions import Fraction
from math import comb, factorial, gcd, prod
from random import Random

import pytest
from flint import acb, arb, fmpq
from handwritten import Draft, stopped
from handwritten_sums import GOSPER_HINTS, ROW, SIGN, constant, definite_sum, factor, identity, row, with_factor

from certdf.verifier import BeyondLimit, Rejection, check
from certdf.verifier.kernel.budget import Budget
from certdf.verifier.kernel.graph import Graph
from certdf.verifier.kernel.syntax import Fields, Line
from certdf.verifier.sums.continuation_in_k import Band, continuation, continuation_of_product, shift_ratio
from certdf.verifier.sums.summand import read_factor, value_of
from certdf.verifier.sums.telescoping import DefiniteSum

NAMES = ["binomial", "pochhammer", "factorial", "catalan", "power", "linear"]


def empty_graph(generators):
    return Graph(Fields(Draft(generators=generators).claiming("identity")), Budget(1))


def band_of(lines):
    return Band(*(Line(*line) for line in lines))


def arguments_at(written, n, k):
    values = [a * n + b * k + Fraction(c) for a, b, c in written["arguments"]]
    return values[0], values[-1]


def direct_value(written, n, k):
    """The value by the first table of the specification, or None if there is none."""
    name, (x, m) = written["name"], arguments_at(written, n, k)
    if name in ("linear", "power"):
        value = x if name == "linear" else x**m
    elif (m := int(m)) < 0:
        value = 0 if name == "binomial" else None
    elif name == "binomial":
        value = Fraction(prod(x - i for i in range(m)), factorial(m))
    elif name == "pochhammer":
        value = prod(x + i for i in range(m))
    else:
        value = factorial(m) if name == "factorial" else comb(2 * m, m) // (m + 1)
    if value is None or value == 0 and written["exponent"] < 0:
        return None
    return fmpq(value.numerator, value.denominator) ** written["exponent"]


def random_factor(random, name, exponents=(1, 1, -1, 2, -2)):
    def form(constants):
        return random.choice([-1, 0, 0, 1, 2]), random.choice([-1, 0, 0, 1, 1, 2]), random.choice(constants)

    x, m = form([-7, -2, -1, 0, 1, 2, 6, "1/2"]), form([-7, -2, -1, 0, 0, 1, 2, 6])
    if name == "linear":
        arguments = [x if any(x[:2]) else (0, 1, x[2])]
    elif name == "power":
        arguments = [(0, 0, random.choice([-1, 2, "1/3"])), m]
    else:
        arguments = [x, m] if name in ("binomial", "pochhammer") else [m]
    return factor(name, *arguments, exponent=random.choice(exponents))


@pytest.mark.parametrize("name", NAMES)
def test_the_value_of_a_factor(name):
    random, graph = Random(1), empty_graph(0)
    for _ in range(200):
        written, n, k = random_factor(random, name), random.randrange(-1, 4), random.randrange(-1, 4)
        if (expected := direct_value(written, n, k)) is None:
            with pytest.raises(Rejection, match="a summand is undefined"):
                value_of(graph.ring, read_factor(written, graph), n, k)
        else:
            assert value_of(graph.ring, read_factor(written, graph), n, k) == expected


def has_continuation(written, band):
    """The second table of the specification. A regular form is one that is no integer, or is positive far out."""

    def regular(*forms):
        ends = [arguments_at(written, 100, 100 * step + offset) for step, offset in band]
        return all(u(x, m).denominator > 1 or u(x, m) >= 1 for u in forms for x, m in ends)

    name, (a, b, c) = written["name"], written["arguments"][0]
    if name == "linear":
        return Fraction(c) % gcd(a, b) != 0 or regular(lambda x, m: x) or regular(lambda x, m: -x)
    if name != "binomial" and name != "power" and not regular(lambda x, m: m + 1):
        return False
    rows = {
        "pochhammer": [(lambda x, m: x + m, lambda x, m: x), (lambda x, m: 1 - x, lambda x, m: 1 - x - m)],
        "binomial": [
            (lambda x, m: x + 1, lambda x, m: m + 1, lambda x, m: x - m + 1),
            (lambda x, m: -m, lambda x, m: 0),
            (lambda x, m: m - x, lambda x, m: m + 1, lambda x, m: -x),
        ],
    }
    below = next((rest for first, *rest in rows[name] if regular(first)), None) if name in rows else []
    return below is not None and (written["exponent"] > 0 or regular(*below))


def continued(summand, n, k):
    total = acb(1)
    for kind, form, exponent, base in summand.pieces:
        u = acb(form.a * n + form.b * k + form.c)
        if kind == "power":
            total *= acb(base) ** (u * exponent)
        elif kind == "linear":
            total *= u**exponent
        else:
            total *= (u.gamma() if exponent > 0 else u.rgamma()) ** abs(exponent)
    return total


@pytest.mark.parametrize("name", NAMES)
def test_a_continuation_is_finite_and_equals_its_factor_on_its_domain(name):
    random, graph = Random(2), empty_graph(0)
    for _ in range(1000 if name in ("binomial", "pochhammer") else 200):
        written, first = random_factor(random, name), (random.choice([-1, 0, 0, 1]), random.randrange(-2, 3))
        band = first, random.choice([first, (first[0] + 1, first[1] + random.randrange(2))])
        if not has_continuation(written, band):
            with pytest.raises(Rejection, match="may vanish|may be negative|without a pole"):
                continuation(read_factor(written, graph), band_of(band))
            continue
        summand = continuation(read_factor(written, graph), band_of(band))
        for n in (summand.domain.first, summand.domain.first + 3):
            for k in {step * n + offset for step, offset in band}:
                value, expected = continued(summand, n, k), direct_value(written, n, k)
                assert expected is not None and value.is_finite() and value.overlaps(acb(expected)), (written, band)


def evaluated(fraction, values):
    """`values` are those of the ring's symbols, by position."""
    sides = [
        sum((c * prod(values[i] ** e for i, e in enumerate(powers) if e) for powers, c in side.terms()), fmpq(0))
        for side in (fraction.numerator, fraction.denominator)
    ]
    return sides[0] / sides[1]


@pytest.mark.parametrize("name", NAMES)
def test_a_ratio_is_that_of_the_continuation(name):
    random, graph, band = Random(3), empty_graph(1), ((0, 0), (1, 0))
    (k,) = graph.generators.new(1)
    n_value, k_value = fmpq(22, 7), fmpq(14, 11)
    for written in [f for f in (random_factor(random, name) for _ in range(30)) if has_continuation(f, band)]:
        summand = continuation(read_factor(written, graph), band_of(band))
        i, j = random.randrange(3), random.randrange(-2, 3)
        ratio = evaluated(shift_ratio(graph.ring, summand, i, j, k).fraction, [k_value, n_value])
        assert (continued(summand, n_value, k_value) * arb(ratio)).overlaps(
            continued(summand, n_value + i, k_value + j)
        )


def by_powers_of_k(polynomial):
    rows = [[] for _ in range(polynomial.degrees()[0] + 1)]
    for (j, degree), c in polynomial.terms():
        rows[j].append(f"{c}*n^{degree}")
    return [" + ".join(terms).replace("+ -", "- ") or "0" for terms in rows]


def telescoping_sum(factors, lower, upper, core, anchors, operator):
    """A node whose summand is the difference in k of Q·H, for a polynomial Q. So every operator has a certificate."""
    graph = empty_graph(1)
    ring, band = graph.ring, ((lower[0], core[0]), (upper[0], core[1]))
    summand = continuation_of_product([read_factor(written, graph) for written in factors], band_of(band))
    (k,), n, fraction = graph.generators.new(1), ring.variable, type(ring.variable)
    ratio = shift_ratio(ring, summand, 0, 1, k).fraction

    def q(i, j):
        below = ratio.denominator.compose((k + (j - 1)).numerator, (n + i).numerator)
        return fraction(ring, below) * (n + k + (i + j + 40))

    pairs = enumerate(graph.operator(operator, "sequence"))
    certificate = ring.combine((p, q(i, 0) * shift_ratio(ring, summand, i, 0, k).fraction) for i, p in pairs)
    hints = {"numerator": by_powers_of_k(certificate.numerator), "denominator": by_powers_of_k(certificate.denominator)}
    return {
        "polynomial": by_powers_of_k((q(0, 1) * ratio - q(0, 0)).numerator),
        "factors": factors,
        "lower": list(lower),
        "upper": list(upper),
        "telescoper": {"operator": operator, "core": list(core), "anchors": list(anchors), **hints},
    }


class WatchedSum(DefiniteSum):
    """`lines` has the line that each generator of the boundary stands for, by its position."""

    def along(self, path, summand):
        form = super().along(path, summand)
        self.lines |= {form.fraction.numerator.degrees().index(1): path} if form.fraction else {}
        return form


def derived(keys):
    graph = empty_graph(14)
    node = WatchedSum(graph, Fields(keys))
    node.lines = {}
    node.first = node.form().domain.first
    return node


def assert_the_recurrence_holds(node, keys):
    """Each generator, the sum's own included, has its image as its next value on the domain."""

    def product(n, k):
        return prod((direct_value(written, n, k) for written in keys["factors"]), start=fmpq(1))

    def total(n):
        first, last = (step * n + offset for step, offset in (keys["lower"], keys["upper"]))
        weights = [evaluated(c, {ring.position: n}) for c in node.polynomial]
        return sum((c * k**j * product(n, k) for k in range(first, last + 1) for j, c in enumerate(weights)), fmpq(0))

    def values(n):
        on_lines = {position: product(n, step * n + offset) for position, (step, offset) in node.lines.items()}
        return on_lines | {node.generators.unused + order - 1 - i: sums[n + i] for i in range(order)}

    ring, order = node.ring, len(keys["telescoper"]["operator"]) - 1
    sums = {n: total(n) for n in range(node.first, node.first + order + 3)}
    assert node.total(node.first + 1) == sums[node.first + 1]
    for n in range(node.first, node.first + 3):
        now = values(n) | {ring.position: n}
        assert {
            position: evaluated(node.generators.images[position].fraction, now) for position in values(n)
        } == values(n + 1)


@pytest.mark.parametrize("name", NAMES)
def test_the_derived_recurrence_holds_on_its_domain(name):
    random, accepted = Random(4), 0
    for _ in range(200):
        operator = random.choice([["3", "1"], ["n + 1", "n - 9"], ["2", "n", "1"]])
        lower = random.choice([-1, 0, 0, 1]), random.randrange(-3, 4)
        upper, order = (lower[0] + random.choice([1, 1, 2]), random.randrange(-6, 3)), len(operator) - 1
        core = lower[1] + random.randrange(3), upper[1] - random.randrange(3)
        first = core[0] + max(lower[0] * order, 0) + random.randrange(2)
        anchors = first, core[1] + min(upper[0] * order, 0) - random.randrange(2)
        factors = [random_factor(random, name, (1, 1, -1)), factor("power", (0, 0, 2), (0, 1, 0))]
        try:
            node = derived(keys := telescoping_sum(factors, lower, upper, core, anchors, operator))
        except Rejection as error:
            assert any(cause in str(error) for cause in ("may ", "pole", "a denominator is zero"))
            continue
        assert_the_recurrence_holds(node, keys)
        if (accepted := accepted + 1) == 10:
            break
    assert accepted == 10


@pytest.mark.parametrize(
    ("summand", "lower", "upper", "core", "anchors"),
    [
        # The summand is 0 along the lower anchor from n = 5 on, but at the bound only from n = 11 on.
        (factor("binomial", (0, 0, "1/2"), (-1, -1, 10)), (0, 0), (1, 20), (0, 20), (6, 20)),
        (factor("binomial", (0, 0, "1/2"), (1, 1, -10)), (0, 0), (1, 20), (0, 20), (0, 20)),
        (factor("power", (0, 0, 2), (0, 1, 0)), (0, 9), (1, 0), (9, 0), (9, 0)),
        (factor("power", (0, 0, 2), (0, 1, 0)), (2, 0), (3, -9), (0, -9), (2, -9)),
        (factor("power", (0, 0, 2), (0, 1, 0)), (0, -3), (1, -12), (-3, -12), (-3, -12)),
    ],
)
def test_a_boundary_that_settles_late(summand, lower, upper, core, anchors):
    keys = telescoping_sum([summand], lower, upper, core, anchors, ["3", "1"])
    assert_the_recurrence_holds(derived(keys), keys)


def test_a_boundary_term_that_is_zero_at_first_is_not_called_zero():
    """The sum of (-1)^k*binomial(n,k) from k = 5 on is 0 below n = 5, and then -binomial(n-1,4)."""
    total = {**definite_sum([ROW, SIGN], (1, 10), **GOSPER_HINTS, core=[5, 10], anchors=[5, 10]), "lower": [0, 5]}
    stopped(identity(total, constant(0), ["1"], 1), "does not annihilate")


def test_a_pole_on_the_lower_edge_of_the_core():
    """The pair of factors is undefined at k = -2, and regular from the other end's offset on."""
    pair = [factor("linear", (0, 1, 2), exponent=e) for e in (1, -1)]
    hints = {**GOSPER_HINTS, "core": [-2, 0], "anchors": [-1, 0]}
    total = {**definite_sum([ROW, SIGN, *pair], **hints), "lower": [0, -2]}
    stopped(identity(total, constant(0), ["1"], 1), "may vanish")


def test_a_pole_that_a_falling_lower_bound_reaches():
    pair = [factor("linear", (0, 1, 30), exponent=e) for e in (1, -1)]
    total = {**definite_sum([ROW, SIGN, *pair], **GOSPER_HINTS), "lower": [-1, 0]}
    stopped(identity(total, constant(0), ["1"], 1), "may vanish")


@pytest.mark.parametrize(
    ("certificate", "reason"),
    [
        (with_factor({**ROW, "arguments": [[1, 0, "0", 5], [0, 1, "0"]]}), "three entries"),
        (with_factor({**ROW, "base": "2"}), "the key 'base' is not known"),
        (with_factor(factor("binomial", (1, 0, 0))), "wrong arguments"),
        (with_factor(factor("power", (0, -1, 1), (0, 1, 0))), "is 0 or not constant"),
        (with_factor(factor("power", (-1, 0, 1), (0, 1, 0))), "is 0 or not constant"),
        (row(threshold=5), "the key 'threshold' is not known"),
        (identity({**definite_sum([ROW], **GOSPER_HINTS), "lower": [1, 0]}, constant(0), ["1"]), "rise faster"),
    ],
    ids=lambda value: value if len(value) < 40 else "",
)
def test_a_malformed_sum(certificate, reason):
    stopped(certificate, reason)


@pytest.mark.parametrize(
    ("certificate", "place"),
    [
        (with_factor(factor("linear", (5000, 1, 1))), "factors: arguments: a shift"),
        (with_factor(factor("linear", (3000, 3000, 1))), "step 0: a shift"),
        (row(anchors=[0, -5000]), "step 0: a shift"),
    ],
    ids=["slope", "move", "anchor"],
)
def test_a_shift_past_the_limit(certificate, place):
    with pytest.raises(BeyondLimit, match=place):
        check(certificate)


def test_a_range_past_the_limit():
    d = Draft()
    d.nodes.append({**definite_sum([], (1, 300_000)), "telescoper": None})
    stopped(d.terms(0, [300_001]), "consecutive terms", BeyondLimit)


@pytest.mark.parametrize("offsets", [(-7, -2), (-2, -7)])
def test_a_product_is_continued_only_where_each_factor_is(offsets):
    graph = empty_graph(0)
    factors = [read_factor(factor("factorial", (1, 1, offset)), graph) for offset in offsets]
    assert continuation_of_product(factors, band_of(((0, 0), (1, 0)))).domain.first == 7


def test_the_core_holds_only_where_the_anchors_are_in_order():
    keys = json.loads(row(anchors=[3, -4]))["nodes"][0]
    node = DefiniteSum(empty_graph(0), Fields(keys))
    assert node.core(node.telescoper.lower, node.telescoper.upper).domain.first == 7
