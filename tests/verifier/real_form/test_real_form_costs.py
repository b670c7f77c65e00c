"""Each estimate of work is consulted, and can stop the check."""

import pytest
from handwritten import stopped
from real_form_samples import SMALL_SINE, honest

from certdf.verifier import BeyondLimit
from certdf.verifier.real_form import costs


@pytest.mark.parametrize("estimate", [name for name in vars(costs) if name.startswith("pay_for_")])
def test_an_estimate_can_stop_the_check(monkeypatch, estimate):
    def refuse(*_):
        raise BeyondLimit(estimate)

    certificate = honest(SMALL_SINE)
    monkeypatch.setattr(costs, estimate, refuse)
    stopped(certificate, estimate, BeyondLimit)
