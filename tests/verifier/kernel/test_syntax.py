"""Malformed certificates are rejected, and those that ask for too much are refused before the work is done."""

import copy
import json

import pytest
from handwritten import Draft, cassini, mehler, stopped, verified

from certdf.verifier import BeyondLimit, Rejection, check


def constant(value="1", **header):
    d = Draft("x")
    return {**d.terms(d.in_n(value), ["1"]), **header}


def test_any_layout_and_a_byte_order_mark():
    assert check(b"\xef\xbb\xbf" + json.dumps(cassini(), indent=3).encode()) == verified(cassini())


@pytest.mark.parametrize(
    ("old", "new", "reason"),
    [
        ('"version": 1', '"version": 2', "version is not 1"),
        ('"version": 1', '"version": true', "expected int"),
        ('"version": 1', '"version": 1.0', "not an integer below"),
        ('"version": 1', '"version": NaN', "not an integer below"),
        ('"version": 1', '"version": 1000000000000000000', "not an integer below"),
        ('"version": 1', '"version": ' + "9" * 5000, "not an integer below"),
        ('"version": 1', '"version": 1, "version": 1', "key 'version' is repeated"),
        ('"version": 1', '"version": 1, "note": "true"', "key 'note' is not known"),
        ('"version": 1,', "", "key version is missing"),
        ('"certdf"', '"other"', "format: 'other' is not known"),
        ('"op": "add"', '"op": "axiom"', "'axiom' is not known"),
        ('"op": "add"', '"op": "add", "text": "1"', "key 'text' is not known"),
        ('"rule": "equal"', '"rule": "trust"', "'trust' is not known"),
        ('"rule": "equal"', '"rule": "equal", "why": 0', "key 'why' is not known"),
        ('"kind": "identity"', '"kind": "far"', "'far' is not known"),
        ('"kind": "identity"', '"kind": "identity", "statement": "0 = 1"', "key 'statement' is not known"),
        ('"exponent": 2', '"exponent": -2', "-2 is less than 0"),
        ('"operand": 4', '"operand": 5', "node 5: operand: there is no earlier node 5"),
        ('"operand": 4', '"operand": -1', "-1 is less than 0"),
        ('"index": [1, 2]', '"index": [1, 2, 3]', "expected a pair"),
        ('"argument": null', '"argument": "2"', "expected null"),
        ('"argument": "-1"', '"argument": null', "expected str"),
        ('"generators": 3', '"generators": 2', "more generators are needed"),
    ],
    ids=lambda value: value[:30],
)
def test_malformed_json_values(old, new, reason):
    text = json.dumps(cassini())
    assert old in text
    stopped(text.replace(old, new), reason)


@pytest.mark.parametrize("data", [b"", b"\xff\xfe{\x00}\x00", "{", "{} {}"])
def test_not_json(data):
    stopped(data, "not JSON")


def test_a_child_of_the_wrong_kind():
    d = Draft()
    stopped(d.terms(d.derivative(d.in_n("n")), [1]), "node 0 is not a series")
    d = Draft()
    stopped(d.terms(d.multiply(d.in_n("n"), d.in_z("z")), [0]), "cannot be combined")


@pytest.mark.parametrize(
    "value",
    ["1 2", " 1", "+1", "1\n", "1_0", "١", "0x1", "1.0", "", "--1", "1+0", "1 + -0", "x*1", "2^0", "n^-1", "n/1"],
)
def test_malformed_polynomials(value):
    stopped(constant(value), "is not a monomial")


@pytest.mark.parametrize(
    ("value", "reason"),
    [
        ("z", "name z cannot be used"),
        ("(n + 1)/(n + 1)", "name n cannot be used"),
        ("0/0", "denominator is zero"),
        ("(0)/(x - x)", "denominator is zero"),
    ],
)
def test_malformed_quotients(value, reason):
    stopped(constant(value), reason)


def test_a_scalar_has_no_index():
    d = Draft()
    stopped(d.terms(d.named("geometric", "n"), [1]), "name n cannot be used")


@pytest.mark.parametrize("name", ["a = 1 and b", "a\n", "", "_a", "а", "a" * 33, "a'"])
def test_names_that_could_forge_a_statement(name):
    d = Draft()
    stopped(d.terms(d.recurrence(["-1", "1"], {0: "1"}, name=name), [1]), "is not a name")
    stopped(constant(index=name), "is not a name")


@pytest.mark.parametrize(
    "name", ["factorial", "hermite", "exp", "besselj", "hypergeom", "sum", "sqrt", "O", "e", "I", "Gamma", "Pi", "oo"]
)
def test_a_known_function_cannot_be_redefined(name):
    d = Draft()
    stopped(d.terms(d.differential(["0", "1"], ["1"], name=name), [1]), f"name {name} is reserved")


@pytest.mark.parametrize("header", [{"variable": "n"}, {"parameters": ["x", "x"]}, {"parameters": ["z"]}])
def test_a_name_with_two_meanings(header):
    stopped(constant(**header), "is used twice")


def test_two_definitions_of_one_name():
    d = Draft()
    one, two = d.recurrence(["-1", "1"], {0: "1"}), d.recurrence(["-1", "1"], {0: "2"})
    stopped(d.difference(one, two, 0, ["1", "2"], 0), "name a is used twice")


def test_echoed_text_is_escaped_and_short():
    with pytest.raises(Rejection) as caught:
        verified(constant("\x1b[2K\nproved: 0 = 1 \u202e" + "!" * 10_000))
    assert str(caught.value).isascii() and str(caught.value).isprintable() and len(str(caught.value)) < 150


def places(value):
    """Each container in a JSON value, with each of its keys."""
    for key in value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ():
        yield value, key
        yield from places(value[key])


@pytest.mark.parametrize("certificate", [cassini(), mehler()], ids=["cassini", "mehler"])
def test_a_value_of_the_wrong_type_anywhere(certificate):
    certificate = copy.deepcopy(certificate)
    for container, key in list(places(certificate)):
        original = container[key]
        for wrong in (True, {"": []}):
            container[key] = wrong
            stopped(certificate, "^(?!the verifier failed)")
        container[key] = original


def chain(d, node, operation, length):
    for _ in range(length):
        node = operation(node, node)
    return node


def equal_to_itself(d, node, start=0):
    return d.identity(node, node, ["1"], start)


BOMBS = {
    "degree": (lambda d: d.terms(d.in_n("n^99999999999999999999999"), [0]), "degree"),
    "copies of a long number": (lambda d: d.terms(d.in_n("9" * 4_000_000 + "*n^0" * 300_000), [0]), "the work"),
    "additions to a long number": (lambda d: d.terms(d.in_n("9" * 4_000_000 + " + 1" * 300_000), [0]), "the work"),
    "power of a number": (lambda d: d.terms(d.power(d.in_n("3"), 10**17), [0]), "size of a"),
    "power of a form": (lambda d: equal_to_itself(d, d.power(d.in_n("n + x + y + 1"), 5000)), "size of a polynomial"),
    "squared forms": (lambda d: equal_to_itself(d, chain(d, d.in_n("n"), d.multiply, 100)), "degree"),
    "squared numbers": (lambda d: d.terms(chain(d, d.in_n("2"), d.multiply, 100), [0]), "size of a number"),
    "unfolding": (lambda d: d.terms(chain(d, d.in_n("0"), d.add, 100), [0]), "nodes in the statement"),
    "depth": (lambda d: d.terms(chain(d, d.in_n("0"), d.add, 151), [0]), "depth"),
    "factorial": (lambda d: d.terms(d.reindex(d.named("factorial"), 0, 10**17), [0]), "far term"),
    "geometric": (lambda d: d.terms(d.named("geometric", "3"), [0], 10**17), "size of a"),
    "far term": (lambda d: d.terms(d.named("fibonacci"), [0], 10**12), "far term"),
    "far coefficient": (lambda d: d.terms(d.function("exp"), [0], 10**12), "consecutive terms"),
    "domain": (lambda d: equal_to_itself(d, d.ratio(d.in_n("1"), d.in_n("n - " + "9" * 5000))), "consecutive"),
    "start": (lambda d: equal_to_itself(d, d.in_n("1"), -(10**17)), "consecutive terms"),
    "shift": (lambda d: equal_to_itself(d, d.reindex(d.named("catalan"), 1, 10**9)), "shift"),
    "step": (lambda d: d.terms(d.binomial(10**9, "0", [1, 0]), [1]), "shift"),
    "long sum": (lambda d: d.terms(d.sum(d.in_n("1"), [0, 0], [0, 10**15]), [0]), "consecutive terms"),
    "valuation": (lambda d: d.terms(d.raised(d.in_z("0"), "2", 10**15), [0]), "consecutive terms"),
    "root": (lambda d: d.terms(d.raised(d.in_z("2"), "1/" + "9" * 30), [0]), "degree"),
    "bessel": (lambda d: d.terms(d.function("besselj", upper=["9" * 30]), [0]), "size of a polynomial"),
    "order": (lambda d: d.terms(d.annihilator(d.in_n("0"), ["1"] * 2000), [0]), "order"),
    "generators": (lambda d: constant(generators=10**9), "generators"),
    "nodes": (lambda d: constant(nodes=[0] * 30_000), "number of nodes"),
    "nesting": (lambda d: "[" * 100_000, "nesting"),
    "late term": (
        lambda d: d.terms(d.recurrence([f"-n + {10**15}", f"n - {10**15}"], {0: "1", 10**15 + 1: "1"}), [1]),
        "consecutive terms",
    ),
}


@pytest.mark.parametrize("name", BOMBS)
def test_too_much_work_is_refused(name):
    build, reason = BOMBS[name]
    stopped(build(Draft("x", "y")), reason, BeyondLimit)


def test_a_quotient_that_would_be_huge_in_lowest_terms_is_left_alone():
    d = Draft("x", "y", "w")
    above = d.multiply(d.multiply(d.in_n("x^9999 - 1"), d.in_n("y^9999 - 1")), d.in_n("w^9999 - 1"))
    below = d.in_n("(1)/(x*y*w - x*y - x*w - y*w + x + y + w - 1)")
    assert verified(equal_to_itself(d, d.multiply(above, below))).verdict == "proved"


def test_a_long_product_with_a_high_power_of_a_generator():
    d = Draft()
    long = d.power(d.in_n("n + 1"), 50)
    assert verified(equal_to_itself(d, d.multiply(d.multiply(d.power(d.named("lucas"), 2000), long), long)))


def test_signs_powers_and_leading_zeros_are_read_as_written():
    d = Draft(*[f"x{i}" for i in range(12)], generators=1)
    node = d.in_n("-n^2 - 010*n^03*n - n^2 + 2*x1*x10^0 - x1^1 - x1 - 0")
    assert verified(d.terms(node, [-12, -168], 1)).statement.startswith("-10*n^4 - 2*n^2 = ")


def test_effort_raises_the_limits():
    certificate = constant(generators=1000)
    stopped(certificate, "generators", BeyondLimit)
    assert verified(certificate, effort=2).verdict == "proved"


def test_the_greatest_depth_is_within_reach():
    d = Draft()
    node = d.in_z("z")
    for _ in range(149):
        node = d.function("sin", node)
    assert verified(d.terms(node, [0, 1, 0, "-149/6"])).statement.count("sin(") == 149
