"""The sources and remainders of each kind of analysis (spec/real-form.md, Sources)."""

import json

from handwritten import stopped
from real_form_samples import (
    NEARER,
    UNTIED,
    changed,
    honest,
)

import certdf


def test_the_larger_of_two_near_poles_is_the_leading_one():
    certificate = honest(NEARER)
    farther = certificate["claim"]["form"]["waves"][1]
    forged = changed(certificate, "leading", {"waves": [farther], "errors": [farther["scale"]]})
    stopped(forged, "not shown to be negligible")


def test_the_edge_of_the_disk_is_part_of_the_error():
    certificate = honest("1/(2-exp(z))")
    scale = certificate["claim"]["form"]["errors"][0]
    stopped(changed(certificate, "form.errors", [{**scale, "log": "-1"}]), "not shown to be within the error")


def test_the_edge_of_the_disk_ties_with_no_point():
    stopped(changed(honest("1/(2-exp(z))"), "form.errors.0.circle", 0), "not proved equal")


def test_moduli_that_are_not_compared_give_no_leading_term():
    certificate = honest(UNTIED)
    waves = certificate["claim"]["form"]["waves"]
    assert "leading" not in certificate["claim"]
    stopped(changed(certificate, "leading", {"waves": waves, "errors": [waves[0]["scale"]]}), "smaller than the error")


def test_the_error_of_the_analysis_is_left_out_too():
    """The series of 2^n ends after one term, so nothing else stops a claim of any precision."""
    certificate = json.loads(certdf.audit("2^n + 1", "a(n) ~ 3^n").certificate.text)
    stopped(changed(certificate, "truth.errors.0", lambda s: {**s, "drop": "50", "exponent": "-50"}), "negligible")
