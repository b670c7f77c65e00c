"""Certificates of definite sums, written without the engine."""

import json


def factor(name, *arguments, exponent=1):
    return {"name": name, "arguments": [[a, b, str(c)] for a, b, c in arguments], "exponent": exponent}


def constant(value):
    return {"op": "polynomial", "kind": "sequence", "value": str(value)}


def identity(total, right, operator, start=0):
    sides = {"left": 0, "right": 1, "from": start}
    header = {"format": "certdf", "version": 1, "index": "n", "variable": "z", "parameters": ["x"], "generators": 12}
    step = {"rule": "equal", **sides, "operator": operator, "checked": []}
    return json.dumps({**header, "nodes": [total, right], "steps": [step], "claim": {"kind": "identity", **sides}})


def definite_sum(factors, upper=(1, 0), polynomial=("1",), **hints):
    telescoper = {"core": [0, upper[1]], "anchors": [0, upper[1]], **hints}
    bounds = {"lower": [0, 0], "upper": upper}
    return {"op": "definite_sum", "polynomial": polynomial, "factors": factors, **bounds, "telescoper": telescoper}


ROW = factor("binomial", (1, 0, 0), (0, 1, 0))
SIGN = factor("power", (0, 0, -1), (0, 1, 0))
POWERS_OF_TWO = {"op": "named", "name": "geometric", "argument": "2"}
# binomial(n+1,k) - 2*binomial(n,k) telescopes, with the certificate k/(k - n - 1).
ROW_HINTS = {"operator": ["-2", "1"], "numerator": ["0", "1"], "denominator": ["-n - 1", "1"]}
# (-1)^k*binomial(n,k) has the antidifference -k/n times itself.
GOSPER_HINTS = {"operator": ["1"], "numerator": ["0", "-1"], "denominator": ["n"]}


def row(upper=(1, 0), **changes):
    return identity(definite_sum([ROW], upper, **{**ROW_HINTS, **changes}), POWERS_OF_TWO, ["-2", "1"])


def alternating(start):
    return identity(definite_sum([ROW, SIGN], **GOSPER_HINTS), constant(0), ["1"], start)


def with_factor(extra, start=0):
    """The extra factor meets its reciprocal, so the telescoping identity still holds."""
    pair = [extra, {**extra, "exponent": -extra["exponent"]}]
    return identity(definite_sum([ROW, *pair], **ROW_HINTS), POWERS_OF_TWO, ["-2", "1"], start)
