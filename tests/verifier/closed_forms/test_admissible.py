"""Which closed forms Hayman's theorems make admissible (spec/closed-forms.md, Admissible functions)."""

import pytest
from closed_form_drafts import (
    about,
    admitted,
    graph_of,
    rejected,
    saddle,
)
from flint import fmpq, fmpq_poly
from handwritten import verified
from handwritten_routes import oracle_precision  # noqa: F401

from certdf.verifier import Rejection
from certdf.verifier.closed_forms.admissible import Derivation, exp_of_pole


def radius_of(text):
    graph, node = graph_of(text)
    return Derivation().admissible(graph.nodes[node]).radius


@pytest.mark.parametrize(
    ("text", "radius"),
    [
        ("exp(z/2)/3 + 1", None),
        ("exp(z)^2 - 5*exp(3*z/2)", None),
        ("(1 + exp(z))^2 - exp(2*z)", None),
        ("(cosh(z) + sinh(z))/(-2) + exp(z)", None),
        ("sinh(z)*exp(z)", None),
        ("exp(z^4 + z^3 - z^2)", None),
        ("exp(z^2/3 + z/2)", None),
        ("exp(exp(z) - 1)^2/(1/2) + z", None),
        ("exp(exp(z) - 1)^1*(z/2 - 1)", None),
        ("exp(exp(z) + exp(z + z^2) - 2 + z)", None),
        ("exp(2*exp(2*z) - exp(z) - 1)", None),
        ("exp(z/(1 - 3*z))*(1 - 2*z)", "1/3"),
        ("exp((4*z - z^2)/(8*(2 - z)^2))", 2),
        ("exp(z/(1 - z))*exp((3*z - 3*z^2 + z^3)/(1 - z)^3)", 1),
    ],
)
def test_the_radius_of_an_admissible_function(text, radius):
    assert radius_of(text) == (radius and fmpq(radius))


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("exp(-z)", "no single positive"),
        ("exp(z)/(-2)", "no single positive"),
        ("exp(2*z) + exp(z) + exp(-2*z)", "no single positive"),
        ("(1 - z/2)*exp(z)", "no single positive"),
        ("cosh(z)*exp(z) - exp(2*z)/2", "no single positive"),
        ("sinh(z)*exp(-z)*exp(-z)", "no single positive"),
        ("exp(z^4 - z^3 + z)", "change their sign"),
        ("exp(z^6 - z^4 + z^3)", "change their sign"),
        ("exp(z^3 - z^2/2 + z)", "change their sign"),
        ("exp(-z^2/2 + z)", "change their sign"),
        ("exp(exp(z) - 1)^0", "no closure theorem"),
        ("exp(exp(z) - 1)/(-1/2)", "no closure theorem"),
        ("exp(z)/(1 + z)", "no closure theorem"),
        ("exp(z)/(1 + exp(z))", "no closure theorem"),
        ("0*exp(exp(z) - 1)", "not positive far out"),
        ("exp(exp(z) - 1) + exp(z + z^2)", "no closure theorem"),
        ("sin(exp(z) - 1)", "no closure theorem"),
        ("sin(z)", "no closure theorem"),
        ("exp((3*z - z^2)/(2 - 3*z + z^2))", "one pole"),
        ("exp(z/(1 - z)^2)", "one pole"),
        ("cosh(z + z^2)", "no closure theorem"),
        ("exp(exp(z) + exp(z/(1 - z)) - 2)", "different radii"),
        ("exp(exp(z)*z/(1 - z))", "no closure theorem"),
        ("exp((3*z^2 - z)/(1 - z)^2)", "one pole"),
        ("exp(z/(-1 - 2*z))", "one pole"),
        ("exp(z/(1 + z^2))", "one pole"),
        ("exp(z/(1 - z)^200)", "no closure theorem"),
        ("exp(z/(2^200 - z))", "too large"),
        ("(exp(z) + 1)^30", "too large"),
        ("(2^20001 + z)*exp(z)", "too large"),
    ],
)
def test_a_function_that_is_not_admissible(text, reason):
    with pytest.raises(Rejection, match=reason):
        radius_of(text)


def test_the_exponential_of_a_constant_is_not_admissible():
    with pytest.raises(Rejection, match="periodic"):
        Derivation().exp_of(admitted(lambda d: d.in_z("0")).nodes[0])
    with pytest.raises(Rejection, match="one pole"):
        exp_of_pole(fmpq_poly([1, -1]), fmpq_poly([1, -1]))


def test_the_method_names_the_theorems():
    method = verified(about("exp(exp(z) - 1)", saddle())).method
    assert method == "Hayman's theorem, by: a dominant exponential, exp of an admissible function"


def test_an_equal_step_does_not_hide_the_degree_of_a_polynomial():
    """The step gives z - z^2 the form z*y, of degree 1 in z, and exp(z) is admissible."""
    certificate = about("exp(z-z^2)", saddle())
    nodes, size = certificate["nodes"], len(certificate["nodes"])
    nodes += [
        {"op": "differential", "name": "y", "coefficients": ["1", "-z + 1"], "right": None, "initial": ["1"]},
        {"op": "polynomial", "kind": "series", "value": "z"},
        {"op": "multiply", "left": size + 1, "right": size},
    ]
    sides = {"left": nodes[size - 1]["argument"], "right": size + 2, "from": None}
    step = {"rule": "equal", **sides, "operator": ["2*z - 1", "-z^2 + z"], "checked": []}
    rejected({**certificate, "generators": 1, "steps": [step]}, "change their sign")
