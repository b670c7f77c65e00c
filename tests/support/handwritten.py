"""A small builder for certificates written by hand. Each node method returns the position of its node."""

import json

import pytest

from certdf.verifier import Rejection, check


class Draft:
    def __init__(self, *parameters, generators=12):
        self.nodes, self.steps = [], []
        self.header = {
            "format": "certdf",
            "version": 1,
            "index": "n",
            "variable": "z",
            "parameters": list(parameters),
            "generators": generators,
        }

    def node(self, op, **keys):
        self.nodes.append({"op": op, **{key.rstrip("_"): value for key, value in keys.items()}})
        return len(self.nodes) - 1

    def in_n(self, value):
        return self.node("polynomial", kind="sequence", value=value)

    def in_z(self, value):
        return self.node("polynomial", kind="series", value=value)

    def add(self, *terms):
        return self.node("add", terms=list(terms))

    def negate(self, operand):
        return self.node("negate", operand=operand)

    def subtract(self, left, right):
        return self.add(left, self.negate(right))

    def multiply(self, left, right):
        return self.node("multiply", left=left, right=right)

    def power(self, base, exponent):
        return self.node("power", base=base, exponent=exponent)

    def ratio(self, numerator, denominator):
        return self.node("ratio", numerator=numerator, denominator=denominator)

    def named(self, name, argument=None):
        return self.node("named", name=name, argument=argument)

    def binomial(self, step, offset, length):
        return self.node("binomial", step=step, offset=offset, length=length)

    def pochhammer(self, step, offset, length):
        return self.node("pochhammer", step=step, offset=offset, length=length)

    def reindex(self, sequence, step, offset):
        return self.node("reindex", sequence=sequence, index=[step, offset])

    def sum(self, summand, lower, upper):
        return self.node("sum", summand=summand, lower=lower, upper=upper)

    def interlace(self, *strands):
        return self.node("interlace", strands=list(strands))

    def coefficients(self, series):
        return self.node("coefficients", series=series)

    def recurrence(self, coefficients, initial, *, name="a", offset=0, right=None, start=0):
        pairs = [list(pair) for pair in (initial.items() if isinstance(initial, dict) else initial)]
        keys = {"name": name, "offset": offset, "coefficients": coefficients, "right": right, "initial": pairs}
        return self.node("recurrence", from_=start, **keys)

    def divide(self, numerator, denominator, valuation=0):
        return self.node("divide", numerator=numerator, denominator=denominator, valuation=valuation)

    def raised(self, base, exponent, valuation=0):
        return self.node("raise", base=base, exponent=exponent, valuation=valuation)

    def derivative(self, series):
        return self.node("derivative", series=series)

    def integral(self, series):
        return self.node("integral", series=series)

    def generating(self, sequence, start=0):
        return self.node("generating", sequence=sequence, from_=start)

    def compose(self, outer, inner, valuation=1):
        return self.node("compose", outer=outer, inner=inner, valuation=valuation)

    def function(self, name, argument=None, valuation=1, upper=(), lower=()):
        argument = self.in_z("z") if argument is None else argument
        keys = {"name": name, "upper": list(upper), "lower": list(lower)}
        return self.node("function", argument=argument, valuation=valuation, **keys)

    def differential(self, coefficients, initial, *, name="y", right=None):
        return self.node("differential", name=name, coefficients=coefficients, right=right, initial=initial)

    def algebraic(self, coefficients, initial, *, name="y"):
        return self.node("algebraic", name=name, coefficients=coefficients, initial=initial)

    def annihilator(self, node, operator):
        self.steps.append({"rule": "annihilator", "node": node, "operator": operator})
        return node

    def equal(self, left, right, operator, start=None, checked=()):
        keys = {"left": left, "right": right, "from": start}
        self.steps.append({"rule": "equal", "operator": operator, "checked": list(checked), **keys})

    def claiming(self, kind, **keys):
        claim = {"kind": kind, **{key.rstrip("_"): value for key, value in keys.items()}}
        return {**self.header, "nodes": self.nodes, "steps": self.steps, "claim": claim}

    def identity(self, left, right, operator, start=None, checked=()):
        self.equal(left, right, operator, start, checked)
        return self.claiming("identity", left=left, right=right, from_=start)

    def difference(self, left, right, index, values, start=None, agreeing=()):
        keys = {"index": index, "values": values, "agreeing": list(agreeing)}
        return self.claiming("difference", left=left, right=right, from_=start, **keys)

    def terms(self, node, values, start=0):
        return self.claiming("terms", node=node, from_=start, values=[str(value) for value in values])


def verified(certificate, effort=1):
    return check(json.dumps(certificate), effort)


def stopped(certificate, reason, error=Rejection):
    """Fail unless the verifier stops with this error, and a message that matches the reason."""
    with pytest.raises(error, match=reason):
        check(certificate if isinstance(certificate, str | bytes) else json.dumps(certificate))


def cassini(shift=1):
    d = Draft(generators=3)
    f = d.named("fibonacci")
    left = d.subtract(d.multiply(d.reindex(f, 1, 2), f), d.power(d.reindex(f, 1, 1), 2))
    return d.identity(left, d.reindex(d.named("geometric", "-1"), 1, shift), ["1", "1"], 0)


def mehler():
    d = Draft("x", "y")
    term = d.ratio(d.multiply(d.named("hermite", "x"), d.named("hermite", "y")), d.named("factorial"))
    d.annihilator(term, ["16*n + 16", "-16*x*y", "-8*n + 8*x^2 + 8*y^2 - 20", "-4*x*y", "n + 4"])
    base = d.in_z("-4*z^2 + 1")
    exponent = d.divide(d.in_z("-4*z^2*x^2 - 4*z^2*y^2 + 4*z*x*y"), base)
    left, right = d.generating(term), d.divide(d.function("exp", exponent), d.raised(base, "1/2"))
    operator = ["16*z^3 - 16*z^2*x*y + 8*z*x^2 + 8*z*y^2 - 4*z - 4*x*y", "16*z^4 - 8*z^2 + 1"]
    return d.identity(left, right, operator)
