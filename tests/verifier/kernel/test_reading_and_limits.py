"""The header, the limits and the command, each at its edge."""

import json

import pytest
from handwritten import Draft, cassini, stopped, verified

from certdf import verifier
from certdf.verifier import BeyondLimit, check_within
from certdf.verifier.__main__ import main
from certdf.verifier.kernel.budget import BYTES, NODES, NUMBER, ORDER, SHIFT, TERMS, VALUES, WORK, Budget
from certdf.verifier.kernel.stops import shown

CONSTANT = ["-1", "1"]


@pytest.fixture
def d():
    return Draft("x", "y")


@pytest.mark.parametrize("version", [0, 2])
def test_another_version(version):
    stopped({**cassini(), "version": version}, "version is not 1")


def test_the_least_number_of_generators(d):
    certificate = d.terms(d.in_n("1"), [1])
    assert verified({**certificate, "generators": 0}).verdict == "proved"
    stopped({**certificate, "generators": -1}, "-1 is less than 0")


def test_two_parameters_are_different(d):
    stopped(d.identity(d.in_n("x"), d.in_n("y"), ["1"], 0), "does not annihilate")


@pytest.mark.parametrize("name", ["I", "Gamma", "Q", "e"])
def test_a_reserved_name_as_a_parameter(name):
    d = Draft(name)
    stopped(d.terms(d.in_n(name), [name]), f"name {name} is reserved")


def test_a_series_in_place_of_a_sequence(d):
    stopped(d.terms(d.reindex(d.in_z("z"), 1, 0), [0]), "node 0 is not a sequence")


def test_half_a_pair(d):
    stopped(d.terms(d.binomial(1, "0", [1]), [1]), "expected a pair")


def test_an_unforeseen_error_is_a_rejection(monkeypatch):
    monkeypatch.setattr(verifier, "check_within", lambda *_: 1 / 0)
    stopped(cassini(), "the verifier failed with ZeroDivisionError")


def test_echoed_text_keeps_its_beginning():
    text = "0123456789" * 6
    assert shown(text) == f"'{text}'" and shown(text + "!") == f"'{text[:57]}...'"


def test_work_adds_up_to_the_limit_times_the_effort():
    budget = Budget(2)
    budget.spend(WORK, WORK.size)
    budget.spend(WORK, WORK.size)
    with pytest.raises(BeyondLimit, match="the work"):
        budget.spend(WORK, 1)


def test_the_depth_is_counted_exactly(d):
    node = d.in_n("1")
    for _ in range(149):
        node = d.add(node, 0)
    assert verified(d.terms(node, [150])).verdict == "proved"
    stopped(d.terms(d.negate(node), [-150]), "depth", BeyondLimit)


@pytest.mark.parametrize("value", ["0*n^50001", "x^30000*y^30000"])
def test_a_polynomial_past_the_degree(d, value):
    d.in_n(value)
    stopped(d.terms(d.in_n("1"), [1]), "node 0: value: the degree", BeyondLimit)


class Lowered(Budget):
    """A budget in which one limit is small, so that a small certificate passes it."""

    def __init__(self, limit, size):
        super().__init__(1)
        self.lowered = {limit: limit._replace(size=size)}

    def check(self, limit, amount):
        super().check(self.lowered.get(limit, limit), amount)


def equal_to_itself(d, node, start=0):
    return d.identity(node, node, ["1"], start)


def unused(d, _):
    return d.terms(d.in_n("1"), [1])


PAST_A_LIMIT = {
    "bytes": (BYTES, 100, lambda d: cassini()),
    "values": (VALUES, 20, lambda d: cassini()),
    "nodes": (NODES, 5, lambda d: cassini()),
    "digits": (NUMBER, 100, lambda d: unused(d, d.in_n("9" * 50))),
    "claimed terms": (TERMS, 5, lambda d: d.terms(d.in_n("1"), [1] * 6)),
    "factors": (TERMS, 5, lambda d: d.terms(d.pochhammer(0, "0", [0, 6]), [0])),
    "offset": (
        SHIFT,
        5,
        lambda d: equal_to_itself(d, d.recurrence(CONSTANT, {0: "1"}, offset=-6, start=6, right=d.in_n("n"))),
    ),
    "operator": (ORDER, 5, lambda d: unused(d, d.annihilator(d.in_n("0"), ["1"] * 7))),
    "strands": (ORDER, 5, lambda d: equal_to_itself(d, d.interlace(*[d.named("lucas")] * 3))),
    "hypergeom": (ORDER, 5, lambda d: d.terms(d.function("hypergeom", upper="111", lower="111"), [1])),
    "coefficients": (ORDER, 5, lambda d: equal_to_itself(d, d.coefficients(d.differential(["z^5", "1"], ["1"])))),
    "generating": (ORDER, 5, lambda d: equal_to_itself(d, d.generating(d.recurrence(["n^6", "1"], {0: "1"})), None)),
}


@pytest.mark.parametrize("name", PAST_A_LIMIT)
def test_a_certificate_that_only_a_limit_stops(name):
    limit, size, build = PAST_A_LIMIT[name]
    text = json.dumps(build(Draft(generators=20)))
    assert check_within(text, Budget(1)).verdict == "proved"
    with pytest.raises(BeyondLimit, match=f"{limit.what} is past the limit of {size}$"):
        check_within(text, Lowered(limit, size))


def test_a_reduction_past_the_size(d):
    power = d.power(d.raised(d.in_z("z*x + z*y + z^2*x + z + 1"), "1/2"), 4000)
    stopped(d.identity(power, d.in_z("1"), ["1"]), "size of a polynomial", BeyondLimit)


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    """Runs `python -m verifier` in this process, on some of these files."""
    files = {"true": cassini(), "false": cassini(shift=0), "large": {**cassini(), "generators": 1000}}
    for name, certificate in files.items():
        (tmp_path / name).write_text(json.dumps(certificate))
    monkeypatch.chdir(tmp_path)

    def command(*arguments):
        monkeypatch.setattr("sys.argv", ["verifier", *arguments])
        return main(), *capsys.readouterr()

    return command


def test_the_command_prints_the_theorem(command):
    theorem = verified(cassini())
    assert command("true") == command("large", "--effort", "2") == (0, f"proved: {theorem[1]}\n({theorem[2]})\n", "")


@pytest.mark.parametrize(
    ("files", "status", "word"),
    [
        (["false"], 1, "rejected"),
        (["missing"], 2, "unreadable"),
        (["large"], 3, "undecided"),
        (["false", "large"], 1, "rejected"),
    ],
)
def test_the_command_fails(command, files, status, word):
    result, output, messages = command(*files)
    assert (result, output) == (status, "") and messages.startswith(f"'{files[0]}': {word}: ")


def test_the_command_does_not_read_a_file_past_the_size(command, monkeypatch):
    monkeypatch.setattr("certdf.verifier.__main__.BYTES", BYTES._replace(size=100))
    status, _, messages = command("true")
    assert status == 3 and "size of the certificate" in messages
