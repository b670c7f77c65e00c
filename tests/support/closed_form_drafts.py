"""Certificates and graphs about closed forms: written by hand, or made by the engine and then changed."""

import copy
import json
from functools import cache

import pytest
from flint import acb
from handwritten import Draft, stopped

import certdf
from certdf.verifier import Rejection, check
from certdf.verifier.closed_forms.principal_values import FUNCTIONS
from certdf.verifier.kernel.budget import Budget
from certdf.verifier.kernel.graph import Graph
from certdf.verifier.kernel.syntax import Fields


@cache
def _made(text, claim=None, order=3, at=None):
    result = certdf.audit(text, claim) if claim else certdf.asymptotics(text, order, at=at)
    return json.loads(result.certificate.text)


def made(*arguments, **options):
    return copy.deepcopy(_made(*arguments, **options))


def rejected(certificate, reason):
    with pytest.raises(Rejection, match=reason):
        check(json.dumps(certificate))


def about(text, claim):
    """The claim, moved to another function."""
    certificate = json.loads(certdf.series(text).terms(1).certificate.text)
    claim.get("analysis", claim)["series"] = certificate["claim"]["node"]
    return {**certificate, "steps": [], "generators": 0, "claim": claim}


def pole_at(place, radius, constant="1", length=8):
    point = {"node": None, "re": place, "im": "0", "times_pi": False, "near": []}
    analysis = {"egf": False, "radius": radius, "length": length, "precision": 80, "points": [point]}
    wide = {"re": constant, "im": "0", "rad": "1e9"}
    share = {"rate": wide, "terms": [{"exponent": "0", "log": "0", "constant": wide}], "error": None}
    return {"kind": "singular_expansion", "analysis": analysis, "shares": [share]}


def saddle(corrections=None):
    return {"kind": "saddle", "egf": False, "corrections": corrections, "at": None}


EVEN = "1/cos(z)", "a(n) ~ (1+(-1)^n)*(2/Pi)^(n+1)"
ROUNDS = "(1-z)^(-z)", "a(n) ~ 1 - 1/n"


def number(value, within="0"):
    return {"value": {"op": "rational", "re": value, "im": "0"}, "within": within}


def written_point(re, im="0", node=None, near=(), times_pi=False):
    return {"node": node, "re": re, "im": im, "times_pi": times_pi, "near": list(near)}


def ball(re, rad="1e-6"):
    return {"re": re, "im": "0", "rad": rad}


def size(exponent, log=0):
    return {"exponent": str(exponent), "log": str(log)}


def at_a_half(exponent, kind, egf=False, **keys):
    """A claim about (1 - 2z)^exponent."""
    d = Draft()
    series, points = d.raised(d.in_z("-2*z + 1"), exponent), [written_point("1/2")]
    analysis = {"series": series, "egf": egf, "radius": "3/4", "length": 2, "precision": 30, "points": points}
    return d.claiming(kind, analysis=analysis, **keys)


def expansion(exponent, terms, error, egf=False):
    terms = [{**size(*place), "constant": ball(c)} for c, *place in terms]
    return at_a_half(exponent, "singular_expansion", egf, shares=[{"rate": ball("2"), "terms": terms, "error": error}])


ROOT = [("0.5641896", "-1/2"), ("-0.0705237", "-3/2")]


def with_analysis(certificate, **changes):
    certificate["claim"]["analysis"].update(changes)
    return certificate


def with_shares(count):
    certificate = expansion("-1", [("1", 0)], None)
    certificate["claim"]["shares"] *= count
    return certificate


def admitted(build):
    """The graph whose last node is the one built."""
    d = Draft()
    build(d)
    graph = Graph(Fields(d.claiming("terms")), Budget(1))
    graph.admit(len(d.nodes))
    return graph


def close(found, expected, tolerance=1e-12):
    return abs(acb(found) - acb(expected)) <= tolerance * (1 + abs(acb(expected)))


def cubic(d):
    return d.in_z("z^3 + 4*z^2")


FORMS = {
    **{
        name: (
            lambda d, name=name: d.function(name, cubic(d), 2),
            lambda z, name=name: getattr(z**3 + 4 * z**2, name)(),
        )
        for name in FUNCTIONS
        if name != "log"
    },
    "log": (lambda d: d.function("log", d.in_z("3*z + 1")), lambda z: (1 + 3 * z).log()),
    "zero": (lambda d: d.subtract(d.in_z("0"), d.in_z("5")), lambda z: acb(-5)),
    "product": (
        lambda d: d.multiply(d.power(cubic(d), 5), d.in_z("z + 2")),
        lambda z: (z**3 + 4 * z**2) ** 5 * (z + 2),
    ),
    "quotient": (lambda d: d.divide(d.in_z("z + 2"), cubic(d), 2), lambda z: (z + 2) / (z**3 + 4 * z**2)),
    "over a power": (
        lambda d: d.divide(cubic(d), d.power(d.in_z("z - 3"), 2)),
        lambda z: z * z * (z + 4) / (z - 3) ** 2,
    ),
    "root": (lambda d: d.raised(cubic(d), "-3/2", 2), lambda z: (z + 4) ** acb(-1.5) / z**3),
}


def graph_of(text):
    """A graph with this series, and its position."""
    certificate = json.loads(certdf.series(text).terms(1, verify=False).certificate.text)
    graph = Graph(Fields(certificate), Budget(1))
    graph.admit(len(certificate["nodes"]))
    return graph, certificate["claim"]["node"]


def json_objects(value):
    """Every JSON object within a value."""
    if isinstance(value, dict):
        yield value
    for item in value.values() if isinstance(value, dict) else value if isinstance(value, list) else ():
        yield from json_objects(item)


def assert_no_unknown_key_passes(certificate):
    """In one object of each shape within the claim."""
    certificate = json.loads(json.dumps(certificate))
    for position in {tuple(keys): i for i, keys in enumerate(json_objects(certificate["claim"]))}.values():
        forged = copy.deepcopy(certificate)
        list(json_objects(forged["claim"]))[position]["assuming"] = "nothing"
        stopped(forged, "the key 'assuming' is not known")
