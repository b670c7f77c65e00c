"""The symmetry of a node, against its exact terms (spec/closed-forms.md, Equal moduli)."""

import pytest
from closed_form_drafts import graph_of
from hypothesis import given, settings
from hypothesis import strategies as st

import certdf
from certdf.verifier.closed_forms.symmetries import Symmetries

MONOMIALS = st.builds("{}*z^{}".format, st.integers(1, 3), st.integers(1, 6))
FORMULAS = st.recursive(
    MONOMIALS,
    lambda inner: st.one_of(
        st.builds("({} {} {})".format, inner, st.sampled_from("+*"), inner),
        st.builds("{}({})".format, st.sampled_from(["sin", "sinh", "atan", "atanh", "asin", "asinh"]), inner),
        st.builds("({}({}) - 1)*z".format, st.sampled_from(["exp", "cos", "cosh"]), inner),
        st.builds("log(1 + {})".format, inner),
        st.builds("{}/(1 + {})^2".format, inner, inner),
        st.builds("sqrt(z^2 + z^2*{})".format, inner),
    ),
    max_leaves=4,
)


@settings(max_examples=25)
@given(FORMULAS)
def test_a_symmetry_is_one_of_the_exact_terms(text):
    graph, node = graph_of(text)
    period, weight = Symmetries().of(graph.nodes[node])
    degrees = [degree for degree, c in enumerate(certdf.series(text).terms(24, verify=False).value) if c]
    assert all((degree - weight) % period == 0 if period else degree == weight for degree in degrees)


@pytest.mark.parametrize(
    ("text", "period", "weight"),
    [
        ("sin(z^3)", 6, 3),
        ("cos(z^3)", 6, 0),
        ("exp(z^3)", 3, 0),
        ("sin(z^9)/sinh(z^3)", 6, 6),
        ("sin(z^3)^5", 6, 15),
        ("sqrt(z^2 + z^8)", 6, 1),
    ],
)
def test_each_row_of_the_table(text, period, weight):
    graph, node = graph_of(text)
    assert Symmetries().of(graph.nodes[node]) == (period, weight)
