"""The statement of a theorem, printed from the admitted nodes (spec/format.md, Statements)."""

import re
from collections.abc import Iterable, Mapping
from functools import reduce
from itertools import count
from typing import NamedTuple

from flint import fmpq, fmpz_mpoly

from .graph import Graph
from .limits import PIECES, TEXT, WORK
from .nodes import Node, Series
from .ring import Fraction, Scalar

# An index as a linear form: the coefficient of each name, with the constant under "1".
Index = Mapping[str, Scalar]
SUM, PRODUCT, POWER, ATOM = range(4)


class Theorem(NamedTuple):
    verdict: str
    statement: str
    method: str


class Text(NamedTuple):
    """An expression, with the precedence of its outermost operation. A leading minus counts as a product."""

    string: str
    level: int = ATOM

    def __str__(self) -> str:
        return self.string

    def within(self, level: int, leading: bool = False) -> str:
        return f"({self})" if self.level < level or self.string[0] == "-" and not leading else self.string


def add(terms: list[Text]) -> Text:
    if len(terms) <= 1:
        return terms[0] if terms else Text("0")
    return Text(" + ".join(map(str, terms)).replace(" + -", " - "), SUM)


def negate(operand: Text) -> Text:
    return Text(f"-{operand.within(PRODUCT)}", PRODUCT)


def multiply(left: Text, right: Text) -> Text:
    if "1" in (left.string, right.string):
        return right if left.string == "1" else left
    return Text(f"{left.within(PRODUCT, leading=True)}*{right.within(PRODUCT)}", PRODUCT)


def divide(above: Text, below: Text) -> Text:
    return above if below.string == "1" else Text(f"{above.within(PRODUCT, True)}/{below.within(POWER)}", PRODUCT)


def power(base: Text, exponent: Text) -> Text:
    return base if exponent.string == "1" else Text(f"{base.within(ATOM)}^{exponent.within(ATOM)}", POWER)


def call(name: str, *arguments: object) -> Text:
    return Text(f"{name}({', '.join(map(str, arguments))})")


def moved(index: Index, step: int, offset: Scalar) -> Index:
    """The index step·index + offset."""
    return {**{name: c * step for name, c in index.items()}, "1": index.get("1", 0) * step + offset}


class Printer:
    def __init__(self, graph: Graph) -> None:
        self.graph, self.z, self.n = graph, Text(graph.variable), {graph.index: 1}
        self.definitions: set[Node] = set()

    def bound_name(self, depth: int) -> str:
        """The name of an index that is bound inside `depth` others. The outermost is the certificate's own."""
        candidates = ("kji"[i % 3] + str(i // 3 or "") for i in count())
        unused = (name for name in candidates if name not in self.graph.names)
        return [self.graph.index, *[next(unused) for _ in range(depth)]][depth]

    def linear(self, pairs: Iterable[tuple[Scalar, Text]], variable: Text | None = None) -> Text:
        """The sum of the products of a coefficient and a text, with the signs in front."""
        terms = []
        for c, text in ((c, text) for c, text in pairs if c):
            factor = self.quotient(c, variable)
            if factor.string[0] == "-" and (factor.level > SUM or text.string != "1"):
                terms.append(negate(multiply(self.quotient(-c, variable), text)))
            else:
                terms.append(multiply(factor, text))
        return add(terms)

    def polynomial(self, polynomial: fmpz_mpoly, variable: Text) -> Text:
        ring, bases = self.graph.ring, [variable, *map(Text, self.graph.parameters)]
        ring.budget.spend(WORK, len(polynomial) * (5000 + 20 * len(ring.symbols) + len(variable.string)))
        terms = [(c, exponents[ring.position :]) for exponents, c in polynomial.terms()]
        if variable == self.z:
            terms.sort(key=lambda term: term[1][0])
        powers = [(c, [power(b, Text(str(e))) for b, e in zip(bases, row, strict=True) if e]) for c, row in terms]
        return self.linear((c, reduce(multiply, factors, Text("1"))) for c, factors in powers)

    def quotient(self, value: Scalar, variable: Text | None = None) -> Text:
        if isinstance(value, Fraction):
            return divide(*[self.polynomial(p, variable or self.z) for p in (value.numerator, value.denominator)])
        digits = str(fmpq(value))
        self.graph.ring.budget.spend(WORK, 20 * len(digits))
        return Text(digits, ATOM if digits.isdigit() else PRODUCT)

    def index(self, index: Index) -> Text:
        return self.linear((index[name], Text(name)) for name in sorted(index, key=lambda name: name == "1"))

    def expression(self, node: Node, depth: int | None = None) -> Text:
        """The node by itself: a series in the variable, or a sequence at the index."""
        self.graph.ring.budget.spend(PIECES, node.size)
        return self.node(node, self.n, int(not isinstance(node, Series)) if depth is None else depth)

    def node(self, node: Node, at: Index, depth: int) -> Text:
        """The node, at this index if it is a sequence, inside `depth` bound indices."""

        def child(key: str, index: Index = at, deeper: int = 0) -> Text:
            return self.node(keys[key], index, depth + deeper)

        keys, z, n, k = node.keys, self.z, self.index(at), self.bound_name(depth)
        match op := keys["op"]:
            case "polynomial":
                text = self.quotient(keys["value"], z if isinstance(node, Series) else n)
            case "add":
                text = add([self.node(term, at, depth) for term in keys["terms"]])
            case "negate":
                text = negate(child("operand"))
            case "multiply":
                text = multiply(child("left"), child("right"))
            case "ratio" | "divide":
                text = divide(child("numerator"), child("denominator"))
            case "power" | "raise":
                base, exponent = child("base"), self.quotient(keys["exponent"])
                text = call("sqrt", base) if exponent.string == "1/2" else power(base, exponent)
            case "named" if keys["name"] == "geometric":
                text = power(self.quotient(keys["argument"]), n)
            case "named" if keys["name"] == "factorial":
                text = Text(f"{n.within(ATOM)}!")
            case "named":
                text = call(keys["name"], n, *([] if keys["argument"] is None else [self.quotient(keys["argument"])]))
            case "binomial" | "pochhammer":
                top, length = moved(at, keys["step"], keys["offset"]), moved(at, *keys["length"])
                text = call(op, self.index(top), self.index(length))
            case "reindex":
                text = child("sequence", moved(at, *keys["index"]))
            case "sum":
                bounds = [self.index(moved(at, *keys[key])) for key in ("lower", "upper")]
                text = call("sum", child("summand", {k: 1}, 1), k, *bounds)
            case "interlace":
                text = call("interlace", *[self.node(strand, self.n, depth) for strand in keys["strands"]])
                text = text if n.string == self.graph.index else call("subs", text, self.graph.index, n)
            case "coefficients":
                text = self.convolution(keys["series"], at, depth) or call("coefficient", child("series"), z, n)
            case "derivative" | "integral":
                text = call("diff" if op == "derivative" else op, child("series"), z)
            case "generating":
                text = call("sum", multiply(child("sequence", {k: 1}, 1), power(z, Text(k))), k, keys["from"], "oo")
            case "compose":
                text = call("subs", child("outer"), z, child("inner"))
            case "function":
                upper, lower = [", ".join(str(self.quotient(c)) for c in keys[key]) for key in ("upper", "lower")]
                orders = {"hypergeom": [f"[{upper}]", f"[{lower}]"], "besselj": [upper]}.get(keys["name"], [])
                text = call(keys["name"], *orders, child("argument"))
            case _:
                self.definitions.add(node)
                text = call(keys["name"], n) if op == "recurrence" else Text(keys["name"])
        self.graph.ring.budget.spend(TEXT, len(text.string))
        return text

    def convolution(self, product: Node, at: Index, depth: int) -> Text | None:
        """A coefficient of a product of two generating series, as the sum that it is."""
        if product.keys["op"] != "multiply":
            return None
        a, b, k = product.keys["left"].keys, product.keys["right"].keys, self.bound_name(depth)
        if a["op"] != "generating" or b["op"] != "generating":
            return None
        factors = self.node(a["sequence"], {k: 1}, depth + 1), self.node(b["sequence"], {**at, k: -1}, depth + 1)
        return call("sum", multiply(*factors), k, a["from"], self.index(moved(at, 1, -b["from"])))

    def definition(self, node: Node) -> str:
        keys, name, n = node.keys, node.keys["name"], self.graph.index
        right = self.expression(keys["right"]) if keys.get("right") else "0"
        terms = list(enumerate(keys["coefficients"]))[::-1]
        if keys["op"] == "recurrence":
            left = self.linear(
                [(p, call(name, self.index({n: 1, "1": keys["offset"] + i}))) for i, p in terms], Text(n)
            )
            initial = "; ".join(f"{name}({m}) = {self.quotient(value)}" for m, value in keys["initial"])
            return f"{left} = {right} for {n} >= {keys['from']}; {initial}"
        if keys["op"] == "differential":
            left = self.linear((p, Text(name + "'" * i)) for i, p in terms)
        else:
            left = self.linear((p, monomial(Text(name), i)) for i, p in terms)
        known = [(c, monomial(self.z, m)) for m, c in enumerate(keys["initial"])]
        return f"{left} = {right}; {name} = {self.linear([*known, (1, call('O', monomial(self.z, len(known))))])}"

    def statement(self, claim: str) -> str:
        """The claim, with the field that it holds over and each definition under the expressions printed so far."""
        # A definition refers to earlier ones only, so going backwards meets them all.
        lines = [f"\nwhere {self.definition(node)}" for node in reversed(self.graph.nodes) if node in self.definitions]
        definitions = "".join(reversed(lines))
        used = [name for name in self.graph.parameters if re.search(rf"\b{name}\b", f"{claim} {definitions}")]
        return claim + (f" over Q({', '.join(used)})" if set(used) - {"Pi"} else "") + definitions


def monomial(base: Text, exponent: int) -> Text:
    return power(base, Text(str(exponent))) if exponent else Text("1")
