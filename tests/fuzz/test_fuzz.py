"""A short, seeded run of the fuzzer, and proof that it can see each kind of fault."""

import os
import sys
from itertools import islice

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the fuzzer needs Linux")


@pytest.mark.parametrize(("target", "count"), [("certificates", 25), ("commands", 20), ("entries", 3)])
def test_damaged_input_causes_no_fault(target, count):
    from fuzz import trials

    found = list(islice(trials(target, seed=0, seconds_each=1), count))
    # How long an input takes depends on the machine.
    assert [pair for pair in found if pair[1].fault not in (None, "slow", "late refusal")] == []
    assert any(outcome.status == 0 for _, outcome in found)


def spin():
    while True:
        pass


@pytest.mark.parametrize(
    ("action", "fault"),
    [
        (lambda: 2, None),
        (lambda: 1 // 0, "traceback"),
        (lambda: len(bytes(1 << 30)) * 0, "traceback"),
        (os.abort, "abort"),
        (spin, "slow"),
        (lambda: print("the verifier failed with KeyError", file=sys.stderr) or 1, "caught"),
    ],
)
def test_each_kind_of_fault_is_seen(action, fault):
    from confined import confined

    assert confined(action, 0.3, 100).fault == fault
