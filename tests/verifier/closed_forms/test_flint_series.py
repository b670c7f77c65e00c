"""The step `expand` gives the terms that each node's own rule gives (spec/closed-forms.md, Terms)."""

import json

import pytest
from closed_form_drafts import FORMS, admitted, rejected
from flint import fmpq_series
from handwritten import Draft, stopped, verified
from handwritten_routes import oracle_precision  # noqa: F401

import certdf
from certdf.verifier import BeyondLimit


@pytest.mark.parametrize("name", FORMS)
def test_terms_in_blocks_are_those_computed_one_by_one(name):
    d, alone = Draft(), admitted(FORMS[name][0]).nodes[-1]
    node, values = FORMS[name][0](d), [alone.term(n) for n in range(-4, 16)]
    d.steps += [{"rule": "expand", "node": node, "last": last} for last in (-9, 11, 3, 14)]
    assert verified(d.terms(node, values, -4)).verdict == "proved"


@pytest.mark.parametrize(("last", "limit"), [(10**17, "consecutive terms"), (30_000, "size of a polynomial")])
def test_a_block_past_a_limit(last, limit):
    d = Draft()
    d.steps.append({"rule": "expand", "node": (node := d.function("exp")), "last": last})
    stopped(d.terms(node, [1]), limit, BeyondLimit)


def test_a_block_that_is_too_short_is_not_padded_with_zeros(monkeypatch):
    monkeypatch.setattr("certdf.verifier.closed_forms.flint_series.block", lambda *_: fmpq_series([0, 1], prec=3))
    d = Draft()
    d.steps.append({"rule": "expand", "node": (node := d.function("exp")), "last": 3})
    stopped(d.terms(node, [1, 1, "1/2", 0]), "shorter than its operands")


def test_flint_series_take_no_parameters():
    rejected({**json.loads(certdf.series("tan(z)").terms(30).certificate.text), "parameters": ["x"]}, "no parameters")
