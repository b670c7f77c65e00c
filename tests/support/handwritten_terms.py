"""Drafts in several integer variables. Terms are written as expressions, and linear forms and inequalities as text."""

import re

from handwritten_constants import ConstantDraft

from certdf.verifier.kernel.budget import Budget
from certdf.verifier.kernel.graph import Graph
from certdf.verifier.kernel.syntax import Fields
from certdf.verifier.multivariate.terms import Space


class Term:
    """In arithmetic, a string or an integer stands for a polynomial."""

    def __init__(self, op, **keys):
        self.entry = {"op": op, **keys}

    def __add__(self, other):
        return Term("add", terms=[self, term(other)])

    def __neg__(self):
        return Term("negate", operand=self)

    def __sub__(self, other):
        return self + -term(other)

    def __mul__(self, other):
        return Term("multiply", factors=[self, term(other)])

    def __truediv__(self, other):
        return Term("divide", numerator=self, denominator=term(other))

    def __rtruediv__(self, other):
        return term(other) / self

    def __pow__(self, exponent):
        return Term("power", base=self, exponent=exponent)


def term(value):
    return value if isinstance(value, Term) else Term("polynomial", value=str(value))


def exponential(base, index):
    return Term("exponential", base=str(base), index=index)


def binomial(top, index):
    return Term("binomial", top=str(top), index=index)


def pochhammer(top, index):
    return Term("pochhammer", top=str(top), index=index)


def factorial(index):
    return Term("factorial", index=index)


def reciprocal_factorial(index):
    return Term("reciprocal_factorial", index=index)


def catalan(index):
    return Term("catalan", index=index)


def gamma_ratio(start, index):
    return Term("gamma_ratio", start=start, index=index)


def member(node, index, first=0):
    return Term("sequence", sequence=node, first=first, index=index)


def total(body, lower, upper, variable="k", **keys):
    return Term("sum", body=term(body), variable=variable, lower=lower, upper=upper, **keys)


def harmonic(index, order=1):
    return Term("harmonic", sum=total(term("j") ** -order, 1, index, "j"))


def floor(body, index, divisor, variable="j"):
    return Term("floor", body=term(body), variable=variable, index=index, divisor=divisor)


def coefficient(body, index, letter="x", **keys):
    return Term("coefficient", body=term(body), letter=letter, index=index, **keys)


def derivative(body, letter="x"):
    return Term("derivative", body=term(body), letter=letter)


def lemma(rule, items, region="", uses=(), **keys):
    items = [[term(weight), term(part)] for weight, part in items]
    return {"rule": rule, "items": items, "region": region, "uses": list(uses), **keys}


def telescoping(items, certificate, region="", uses=(), variable="k"):
    return lemma("telescoping", items, region, uses, variable=variable, certificate=term(certificate))


def residue(items, certificate, region="", uses=(), letter="x"):
    return lemma("residue", items, region, uses, letter=letter, certificate=term(certificate))


def recurrence(node, start):
    return {"rule": "recurrence", "sequence": node, "from": start}


def cut(whole, at):
    return {"rule": "cut", "sum": whole, "at": at}


def use(lemma=0, item=0, **at):
    return {"lemma": lemma, "item": item, "at": at}


VALUE = {"rule": "value"}


def slices(variable, first, *proofs):
    return {"rule": "slices", "variable": variable, "first": first, "proofs": list(proofs)}


def classes(variable, *proofs):
    return {"rule": "classes", "variable": variable, "proofs": list(proofs)}


def induction(operator, region, rest, uses=(), variable=0, step=1, remainder=None, **keys):
    keys |= {"operator": [term(p) for p in operator], "region": region, "rest": rest, "uses": list(uses)}
    return {"rule": "induction", "variable": variable, "step": step, "remainder": remainder, **keys}


def by_reading(region="", *uses):
    """The induction of order 0 on the whole region."""
    return induction([1], region, [None] * region.count("="), uses)


class Writer:
    """Turns terms into positions and text into linear forms. Any other value stays as it is."""

    def __init__(self, variables, letters):
        self.variables, self.letters, self.terms, self.sequences = variables.split(), letters.split(), [], []

    def linear(self, text):
        form = dict.fromkeys([*self.variables, ""], 0)
        for sign, digits, name in re.findall(r"(-?)(?=\w)(\d*)\*?([a-zA-Z]\w*)?", str(text).replace(" ", "")):
            form[name] += int(sign + (digits or "1"))
        return list(form.values())

    def inequality(self, text):
        larger, smaller = text.split(">=") if ">=" in text else text.split("<=")[::-1]
        return [a - b for a, b in zip(self.linear(larger), self.linear(smaller), strict=True)]

    def written(self, value, key=None):
        match key, value:
            case _, Term():
                return position(self.terms, self.written(value.entry))
            case "sequence", int():
                return position(self.sequences, value)
            case "variable", str():
                return self.variables.index(value)
            case "letter", str():
                return self.letters.index(value)
            case "region", str():
                return [self.inequality(text) for text in value.split(",") if text]
            case "at" | "arguments", dict():
                return [[self.variables.index(name), self.linear(image)] for name, image in value.items()]
            case "index" | "lower" | "upper" | "at", str() | int():
                return self.linear(value)
            case _, dict():
                # The `first` of a term is an integer, and that of `slices` a form.
                first = {"first": self.linear(value["first"])} if value.get("rule") == "slices" else {}
                return {name: self.written(part, name) for name, part in value.items()} | first
            case _, list():
                return [self.written(part) for part in value]
        return value

    def keys(self):
        return {
            "variables": self.variables,
            "letters": self.letters,
            "sequences": self.sequences,
            "terms": [*self.terms],
        }

    def proof(self, root, lemmas):
        stated = len(self.terms)
        return self.written({"lemmas": list(lemmas), "root": root}) | {"terms": self.terms[stated:]}


def position(items, item):
    if item not in items:
        items.append(item)
    return items.index(item)


class TermDraft(ConstantDraft):
    """The first `free` variables are those of a claim."""

    def __init__(self, *parameters, variables="n m k j", letters="x y", free=2):
        super().__init__(*parameters)
        self.names, self.free = (variables, letters), free

    def sides(self, left, right, region):
        writer = Writer(*self.names)
        keys = writer.written({"left": term(left), "right": term(right), "region": region, "free": self.free})
        return writer, keys | writer.keys()

    def proves(self, left, right, region, root, *lemmas):
        writer, keys = self.sides(left, right, region)
        return self.claiming("multivariate_identity", **keys, proof=writer.proof(root, lemmas))

    def itself(self, side, region=""):
        """A claim that only needs the side to be defined."""
        return self.proves(side, side, region, by_reading(region))

    def refutes(self, left, right, point, values, region=""):
        keys = self.sides(left, right, region)[1]
        return self.claiming("multivariate_difference", **keys, point=point, values=[str(v) for v in values])

    def multivariate(self, value, operator=None, start=0, root=None, lemmas=()):
        writer = Writer(*self.names)
        keys = {"value": writer.written(term(value)), **writer.keys()}
        proof = operator and writer.proof(root, lemmas) | {"operator": operator, "from": start}
        return self.node("multivariate", **keys, proof=proof)

    def graph(self):
        graph = Graph(Fields({**self.header, "nodes": self.nodes}), Budget(1))
        graph.admit(len(self.nodes))
        return graph

    def admitted(self, *terms):
        """The verifier's own objects for these terms, which share one space."""
        writer = Writer(*self.names)
        positions = [writer.written(term(part)) for part in terms]
        space = Space(self.graph(), Fields(writer.keys()))
        return [space.terms[i] for i in positions]

    def region(self, space, text):
        return space.region(Writer(*self.names).written(text, "region"))
