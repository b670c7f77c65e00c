"""How stated terms and their ranges are printed, and the conventions that they rely on."""

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import reduce
from typing import Any

from flint import fmpz_mpoly

from ..kernel.budget import PIECES, TEXT
from ..kernel.legend import SPECIAL_VALUES
from ..kernel.ring import ONE, Fraction
from ..kernel.statement import ATOM, Index, Printer, Text, add, call, divide, monomial, multiply, negate, power
from . import costs
from .regions import Linear, Region
from .scopes import scopes
from .terms import Term, is_integer, occurring


class TermPrinter:
    """`indices` has what stands for each variable in scope, inside `depth` bound indices."""

    def __init__(self, printer: Printer, indices: dict[int, Index], depth: int) -> None:
        self.printer, self.indices, self.depth = printer, indices, depth

    def index(self, form: Linear) -> Index:
        result: dict[str, Any] = defaultdict(int, {"1": form.offset})
        for variable in sorted(form.variables()):
            for name, weight in self.indices[variable].items():
                result[name] += weight * form.slopes[variable]
        return dict(sorted(result.items(), key=lambda pair: str(pair[1]).startswith("-")))

    def linear(self, form: Linear) -> Text:
        return self.printer.index(self.index(form))

    def inequality(self, form: Linear) -> str:
        larger = Linear(tuple(max(slope, 0) for slope in form.slopes), 0)
        if larger.is_constant():
            return f"{self.linear(form.moved(-form.offset).times(-1))} <= {form.offset}"
        return f"{self.linear(larger)} >= {self.linear(larger.minus(form))}"

    def polynomial(self, term: Term, value: Fraction) -> Text:
        above, below = (self.expanded(term, p) for p in value.written or (value.numerator, value.denominator))
        return divide(above, below)

    def expanded(self, term: Term, polynomial: fmpz_mpoly) -> Text:
        """As a polynomial in the variables and letters, whose coefficients are scalars."""
        space, ring = term.space, term.space.ring
        bases = {space.positions[variable]: self.printer.index(index) for variable, index in self.indices.items()}
        bases |= dict(zip(space.letter_positions, map(Text, space.letter_names), strict=True))
        rows: dict[tuple[int, ...], dict[tuple[int, ...], Any]] = defaultdict(dict)
        for exponents, c in polynomial.terms():
            rows[exponents[: ring.position]][(0,) * ring.position + exponents[ring.position :]] = c
        pairs = []
        for exponents, row in rows.items():
            powers = (monomial(bases[position], e) for position, e in enumerate(exponents) if e)
            pairs.append((Fraction(ring, ring.context.from_dict(row)), reduce(multiply, powers, Text("1"))))
            ring.budget.spend(TEXT, len(pairs[-1][1].string))
        return self.printer.linear(pairs)

    def text(self, term: Term) -> Text:
        budget = term.space.budget
        budget.spend(PIECES, 1)
        text = self.with_children(term) if term.children else self.leaf(term)
        budget.spend(TEXT, len(text.string))
        return text

    def leaf(self, term: Term) -> Text:
        if term.op == "polynomial":
            return self.polynomial(term, term["value"])
        m = self.linear(term["index"])
        match term.op:
            case "exponential":
                return power(self.polynomial(term, term["base"]), m)
            case "factorial":
                return Text(f"{m.within(ATOM)}!")
            case "reciprocal_factorial":
                return divide(Text("1"), Text(f"{m.within(ATOM)}!"))
            case "catalan":
                return call("catalan", m)
            case "gamma_ratio":
                start = self.printer.quotient(term["start"])
                return divide(call("Gamma", add([m, start])), call("Gamma", start))
            case "sequence":
                term.space.budget.spend(PIECES, term["sequence"].size)
                return self.printer.node(term["sequence"], self.index(term["index"]), self.depth)
        return call(term.op, self.polynomial(term, term["top"]), m)

    def with_children(self, term: Term) -> Text:
        match term.op:
            case "add":
                return add([self.text(child) for child in term.children])
            case "negate":
                return negate(self.text(term["operand"]))
            case "multiply":
                return reduce(self.times, term.children[1:], self.text(term.children[0]))
            case "divide":
                return divide(self.text(term["numerator"]), self.text(term["denominator"]))
            case "power":
                return power(self.text(term["base"]), self.printer.quotient(term["exponent"]))
            case "harmonic":
                return call("harmonic", self.linear(term["sum"]["upper"]), *[term["order"]] * (term["order"] != 1))
            case "coefficient":
                letter = term.space.letter_names[term["letter"]]
                return call("coefficient", self.text(term["body"]), letter, self.linear(term["index"]))
            case "floor":
                self.printer.graph.use_function("floor")
                rounded = call("floor", divide(self.linear(term["index"]), Text(str(term["divisor"]))))
                return self.body(term, rounded.string)
        lower = "-oo" if term["infinite"] in ("lower", "both") else self.linear(term["lower"])
        upper = "oo" if term["infinite"] in ("upper", "both") else self.linear(term["upper"])
        k = term["name"] if self.is_available(term["name"]) else self.printer.bound_name(self.depth)
        with self.printer.binding(k):
            return call("sum", self.body(term, k), k, lower, upper)

    def is_available(self, name: str | None) -> bool:
        """Whether it is a letter that means nothing else in the statement, nor in what stands for a variable here."""
        graph, in_use = self.printer.graph, " ".join(key for index in self.indices.values() for key in index)
        taken = {*graph.names, *graph.functions, *self.printer.bound, *re.findall(r"\w+", in_use), "e"}
        return name is not None and re.fullmatch("[a-z][0-9]?", name) is not None and name not in taken

    def times(self, left: Text, factor: Term) -> Text:
        if factor.op == "reciprocal_factorial":
            return divide(left, Text(f"{self.linear(factor['index']).within(ATOM)}!"))
        return multiply(left, self.text(factor))

    def body(self, term: Term, name: str) -> Text:
        return TermPrinter(self.printer, self.indices | {term["variable"]: {name: ONE}}, self.depth).text(term["body"])


def conventions(term: Term, region: Region) -> Iterator[str]:
    """The lines of the legend that the term may rely on in the region."""
    for part, needed_on in scopes(term, region):
        if part.op == "sum" and not part["infinite"]:
            if not needed_on.implies(part["upper"].minus(part["lower"]).moved(1)):
                yield "sums over reversed ranges are 0"
        elif part.op == "binomial" and may_both_be_negative(part, needed_on):
            yield "binomial coefficients with negative lower argument are 0"
        elif part.op == "reciprocal_factorial" and not needed_on.implies(part["index"]):
            yield "the reciprocal of the factorial of a negative integer is 0"
        elif part.op == "coefficient" and len(part["body"].letters) > 1:
            yield "each coefficient is one of the Laurent series at 0 in its own letter, with the other letters fixed"
        elif mixes_letters_and_parameters(part):
            yield SPECIAL_VALUES


def mixes_letters_and_parameters(term: Term) -> bool:
    """A number in place of a parameter may then change the power at which a Laurent series starts."""
    return term.op in ("divide", "power", "exponential", "polynomial") and bool(term.letters) and has_parameter(term)


def has_parameter(term: Term) -> bool:
    costs.step(term.space.budget)
    graph, values = term.space.graph, [value for value in term.keys.values() if isinstance(value, Fraction)]
    # A constant may be a function of a parameter. Pi is a number.
    symbols = list(graph.symbols.values()) if set(graph.parameters) - {"Pi"} else []
    own = (occurring(symbols, value.numerator, value.denominator) for value in values)
    return any(own) or any(map(has_parameter, term.children))


def may_both_be_negative(binomial: Term, region: Region) -> bool:
    region = region.where(binomial["index"].opposite())
    parts = binomial.space.linear_parts(binomial["top"])
    if parts is not None and is_integer(parts[1]):
        return not region.implies(parts[0].moved(int(parts[1].p)))
    return not region.is_empty and (parts is None or not binomial.space.is_no_integer(parts[1]))
