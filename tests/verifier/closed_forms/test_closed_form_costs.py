"""Each estimate of work is asked before its step, and so can stop the check."""

from unittest.mock import Mock

import pytest
from closed_form_drafts import about, expansion, saddle
from flint import acb, arb, fmpq
from handwritten import stopped

from certdf.verifier import BeyondLimit
from certdf.verifier.closed_forms import costs
from certdf.verifier.closed_forms.principal_values import Principal
from certdf.verifier.kernel.budget import Budget


@pytest.mark.parametrize("estimate", ["constant", "node_value", "model", "model_product", "transferred_term"])
def test_an_analysis_pays(monkeypatch, estimate):
    monkeypatch.setattr(costs, estimate, Mock(side_effect=BeyondLimit(estimate)))
    stopped(expansion("-1", [("1", 0)], None), estimate, BeyondLimit)


@pytest.mark.parametrize("estimate", ["derivation", "exponential_sum"])
def test_a_saddle_point_pays(monkeypatch, estimate):
    certificate = about("exp(z)", saddle())
    monkeypatch.setattr(costs, estimate, Mock(side_effect=BeyondLimit(estimate)))
    stopped(certificate, estimate, BeyondLimit)


def test_a_centred_polynomial_pays(monkeypatch):
    monkeypatch.setattr(costs, "centring", Mock(side_effect=BeyondLimit))
    with pytest.raises(BeyondLimit):
        Principal(acb(arb(1, 0.5)), Budget(1)).polynomial([fmpq(c) for c in (1, -2, 1)])
