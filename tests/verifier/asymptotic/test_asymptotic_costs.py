"""Each estimate of work is consulted, and can stop the check."""

import json

import pytest
from handwritten import stopped
from handwritten_expansions import ball, comparison, expansion, hidden_pole, monomial, near, powers, term

import certdf
from certdf.verifier import BeyondLimit
from certdf.verifier.asymptotic import costs


def with_a_zero_and_a_far_term():
    return expansion(*hidden_pole(), [term(1, "1e-6", 1)], 1, "1", at={"index": "200", "ball": ball(0, "1e99")})


def with_a_tie():
    return comparison(powers({2: 1, -2: 1}), True, monomial(near(1), 2), monomial(near(1), -2))


def over_a_number_field():
    return json.loads(certdf.asymptotics("sqrt(2)^n", verify=False).certificate.text)


CERTIFICATES = {
    over_a_number_field: "tower irrational_unrolling",
    with_a_zero_and_a_far_term: "characteristic exact_residual bounds unrolling derivative gamma peaks far_value",
    with_a_tie: "separation resultant common_multiple stirling_factor merging matching",
}
ESTIMATES = {f"pay_for_{name}": make for make, names in CERTIFICATES.items() for name in names.split()}


@pytest.mark.parametrize("estimate", [name for name in vars(costs) if name.startswith("pay_for_")])
def test_an_estimate_can_stop_the_check(monkeypatch, estimate):
    def refuse(*_):
        raise BeyondLimit(estimate)

    monkeypatch.setattr(costs, estimate, refuse)
    stopped(ESTIMATES[estimate](), estimate, BeyondLimit)
