"""Certificates on formulas, whose balls are right for the continued series whatever else they claim."""

import json

from handwritten_routes import edited, route, step, value

import certdf
from certdf.continuation.values import certify_value
from certdf.holonomic.expressions.nodes import Integral
from certdf.translation.points import read_path


def continued(formula, *paths, integrate=False):
    series = certdf.series(formula)
    node = Integral(series._node) if integrate else series._node
    return certify_value(node, series._names, list(map(read_path, paths)), 10)


def claiming(data, **keys):
    return json.dumps({**data, "claim": {**data["claim"], **keys}})


def integral(formula, upper, lower, share=None):
    return claiming(continued(formula, upper, lower, integrate=True), kind="integral", share=share)


def times_zero(draft, node, path):
    """The claim that 0 times the node is principal. The product solves y' = 0, whatever the node is."""
    product = draft.annihilator(draft.multiply(draft.in_z("0"), node), ["0", "1"])
    way = route(path, step(None, len(path) - 1, terms=4, inverse=1))
    return edited(value(draft, product, way, 0, precision=64), "principal", True)
