"""The syntax of terms, and the variables and letters that are free in each (spec/multivariate.md, Terms)."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from typing import Any, TypeGuard

from flint import fmpq, fmpz_mpoly

from ..kernel.graph import DEPTH, Graph
from ..kernel.polynomials import quotient
from ..kernel.ring import Fraction, Scalar
from ..kernel.stops import BeyondLimit, located, require, shown
from ..kernel.syntax import NAME, Fields, choice, integer, pair, typed
from . import costs
from .regions import Linear, Region, Substitution, replaced

# These bind a variable in their body.
BINDERS = ("sum", "floor")


class Term:
    """An operation and its keys. Two terms are the same only if they are one object."""

    def __init__(self, space: Space, op: str, **keys: Any) -> None:
        costs.stored(space.budget)
        self.space, self.op, self.keys = space, op, keys
        parts = [item for key in keys.values() for item in (key if isinstance(key, list) else [key])]
        self.children = [part for part in parts if isinstance(part, Term)]
        self.depth: int = 1 + max((child.depth for child in self.children), default=0)
        if self.depth > DEPTH:
            raise BeyondLimit(f"the depth of a term is past the limit of {DEPTH}")
        self.variables, self.letters = self.free_variables(parts), self.free_letters(parts)
        self.derivatives: dict[int, Term] = {}

    def __getitem__(self, key: str) -> Any:
        return self.keys[key]

    def free_variables(self, parts: list[Any]) -> set[int]:
        free = {variable for child in self.children for variable in child.variables} - {self.keys.get("variable")}
        if "arguments" in self.keys:
            free = {variable for inner in free for variable in self["arguments"][inner].variables()}
        for part in parts:
            if isinstance(part, Linear):
                free |= part.variables()
            elif isinstance(part, Fraction):
                free |= occurring(self.space.positions, part.numerator)
        return free

    def free_letters(self, parts: list[Any]) -> set[int]:
        free = {letter for child in self.children for letter in child.letters}
        for part in (part for part in parts if isinstance(part, Fraction)):
            free |= occurring(self.space.letter_positions, part.numerator, part.denominator)
        return free - {self["letter"]} if self.op == "coefficient" else free

    def with_keys(self, **keys: Any) -> Term:
        return Term(self.space, self.op, **(self.keys | keys))

    def at(self, substitution: Substitution) -> Term:
        """This term at other arguments, as a sum of one term."""
        zero = self.space.constant(0)
        return Term(self.space, "sum", body=self, variable=None, lower=zero, upper=zero, arguments=substitution)

    def derivative(self, letter: int) -> Term:
        """Always the same object, so that equal derivatives of an atom are equal atoms."""
        if letter not in self.derivatives:
            self.derivatives[letter] = Term(self.space, "derivative", body=self, letter=letter)
        return self.derivatives[letter]


def occurring(positions: list[int], *polynomials: fmpz_mpoly) -> set[int]:
    degrees = [polynomial.degrees() for polynomial in polynomials]
    return {i for i, position in enumerate(positions) if any(row[position] > 0 for row in degrees)}


class Space:
    """The integer variables, letters, sequences and terms of one node or claim, and the readers that refer to them."""

    def __init__(self, graph: Graph, fields: Fields) -> None:
        self.graph, self.ring, self.budget = graph, graph.ring, graph.budget
        self.names, self.letter_names = fields.each("variables", self.name, least=1), fields.each("letters", self.name)
        names, count = self.names + self.letter_names, len(self.names)
        self.budget.check(costs.VARIABLES, len(names))
        require(len(set(names)) == len(names), "two variables or letters have one name")
        for name in self.letter_names:
            require(re.fullmatch("[t-z][0-9]*", name), f"the letter {name} is not one from t to z")
            graph.use_function(name)
        symbols = graph.generators.new(len(names))[::-1]
        positions = [symbol.numerator.degrees().index(1) for symbol in symbols]
        self.symbols, self.letters = symbols[:count], symbols[count:]
        self.positions, self.letter_positions = positions[:count], positions[count:]
        self.known_names = graph.symbols | dict(zip(names, positions, strict=True))
        self.identity = tuple(Linear(tuple(int(i == j) for j in range(count)), 0) for i in range(count))
        self.sequences = fields.each("sequences", graph.sequence)
        self.terms: list[Term] = []
        self.add_terms(fields)
        # A proof adds terms, which are no part of the statement.
        self.stated = list(self.terms)

    def name(self, value: Any) -> str:
        require(re.fullmatch(NAME, typed(value, str)), f"{shown(value)} is not a name")
        require(value not in self.graph.symbols, f"{value} is the name of a parameter or constant")
        return value

    def add_terms(self, fields: Fields) -> None:
        for entry in fields.get("terms", typed, list):
            with located(f"term {len(self.terms)}"):
                keys = Fields(entry)
                self.terms.append(read_term(self, keys))
                keys.finish()

    def constant(self, value: int) -> Linear:
        return Linear((0,) * len(self.names), value)

    def number(self, value: Scalar) -> Term:
        return Term(self, "polynomial", value=self.ring.lift(value))

    def fraction(self, form: Linear) -> Fraction:
        pairs = zip(form.slopes, self.symbols, strict=True)
        return Fraction(self.ring, sum((c * x.numerator for c, x in pairs if c), self.ring.one * form.offset))

    def substituted(self, value: Fraction, images: Iterable[Fraction]) -> Fraction:
        """A polynomial in the variables, with polynomials of degree at most 1 over Z in their places."""
        symbols = list(self.ring.symbols)
        for position, image in zip(self.positions, images, strict=True):
            symbols[position] = image.numerator
        costs.composition(self.ring, value.numerator, symbols)
        return Fraction(self.ring, value.numerator.compose(*symbols), value.denominator)

    def polynomial_at(self, value: Fraction, at: Substitution) -> Fraction:
        if all(at[i] == self.identity[i] for i in occurring(self.positions, value.numerator)):
            return value
        return self.substituted(value, map(self.fraction, at))

    def linear_parts(self, value: Fraction) -> tuple[Linear, Scalar] | None:
        """A form with the offset 0 and a scalar, if the polynomial is their sum."""
        slopes = []
        for position in self.positions:
            slope = (Fraction(self.ring, value.numerator.derivative(position), value.denominator) * 1).scalar()
            if not is_integer(slope):
                return None
            slopes.append(int(slope.p))
        form = Linear(tuple(slopes), 0)
        return form, (value - self.fraction(form)).scalar()

    def is_no_integer(self, value: Scalar) -> bool:
        """For a scalar without letters. With constants, only enclosures show it."""
        if isinstance(value, fmpq):
            return value.q != 1
        return not value.has_generator() and not (self.ring.variable + value).integer_roots

    # Readers of JSON values.

    def term(self, position: Any) -> Term:
        return item(position, self.terms, "earlier term")

    def variable(self, value: Any) -> int:
        return item(value, range(len(self.names)), "variable")

    def letter(self, value: Any) -> int:
        return item(value, range(len(self.letters)), "letter")

    def linear(self, value: Any) -> Linear:
        require(len(typed(value, list)) == len(self.names) + 1, "a linear form has the wrong length")
        return Linear(tuple(map(integer, value[:-1])), integer(value[-1]))

    def region(self, value: Any) -> Region:
        return Region(self.budget, map(self.linear, typed(value, list)))

    def substitution(self, value: Any) -> Substitution:
        result = self.identity
        for variable, image in (pair(entry, self.linear) for entry in typed(value, list)):
            result = replaced(result, self.variable(variable), image)
        return result

    def polynomial(self, value: Any) -> Fraction:
        result = self.ring.lift(quotient(self.ring, value, self.known_names))
        denominators = [result.denominator, *(result.written or ())[1:]]
        require(not occurring(self.positions, *denominators), "a polynomial has a variable in its denominator")
        return result

    def base(self, value: Any) -> Fraction:
        result = self.polynomial(value)
        require(result and not occurring(self.positions, result.numerator), "a base is 0 or has a variable")
        return result

    def no_integer(self, value: Any) -> Scalar:
        result = self.graph.scalar(value)
        require(self.is_no_integer(result), "the start of a gamma_ratio is an integer")
        return result


def is_integer(value: Any) -> TypeGuard[fmpq]:
    return isinstance(value, fmpq) and value.q == 1


def item(position: Any, items: Any, what: str) -> Any:
    require(integer(position, 0) < len(items), f"there is no {what} {position}")
    return items[position]


def key_readers(space: Space) -> dict[str, dict[str, Callable[[Any], Any]]]:
    """For each operation, the reader of each of its keys."""
    term, index = space.term, dict[str, Callable[[Any], Any]](index=space.linear)

    def terms(value: Any) -> list[Term]:
        require(typed(value, list), "a list of terms is empty")
        return [term(position) for position in value]

    return {
        "polynomial": {"value": space.polynomial},
        "add": {"terms": terms},
        "negate": {"operand": term},
        "multiply": {"factors": terms},
        "divide": {"numerator": term, "denominator": term},
        "power": {"base": term, "exponent": integer},
        "exponential": {"base": space.base, **index},
        "binomial": {"top": space.polynomial, **index},
        "pochhammer": {"top": space.polynomial, **index},
        "factorial": index,
        "reciprocal_factorial": index,
        "catalan": index,
        "gamma_ratio": {"start": space.no_integer, **index},
        "sequence": {"sequence": lambda value: item(value, space.sequences, "sequence"), "first": integer, **index},
        "harmonic": {"sum": term},
        "sum": {"body": term, "variable": space.variable, "lower": space.linear, "upper": space.linear},
        "floor": {"body": term, "variable": space.variable, "divisor": lambda value: integer(value, 1), **index},
        "coefficient": {"body": term, "letter": space.letter, **index},
        "derivative": {"body": term, "letter": space.letter},
    }


def read_term(space: Space, fields: Fields) -> Term:
    readers = key_readers(space)
    op = fields.get("op", choice, readers)
    keys = {key: fields.get(key, reader) for key, reader in readers[op].items()}
    if op in ("sum", "coefficient"):
        keys["arguments"] = fields.if_present("arguments", space.substitution) or space.identity
    if op == "sum":
        keys["infinite"] = fields.if_present("infinite", choice, ("lower", "upper", "both"))
        keys["name"] = fields.if_present("name", typed, str)
    if op == "harmonic":
        keys["order"] = harmonic_order(space, keys["sum"])
    return keys["body"].derivative(keys["letter"]) if op == "derivative" else Term(space, op, **keys)


def harmonic_order(space: Space, total: Term) -> int:
    """The r of a finite sum of k^(−r) from k = 1."""
    message = "a harmonic number is not a finite sum of a power of its variable from 1"
    require(total.op == "sum" and total["lower"] == space.constant(1) and not total["infinite"], message)
    body = total["body"]
    require(body.op == "power" and body["base"].op == "polynomial", message)
    require(body["base"]["value"] == space.symbols[total["variable"]], message)
    return -body["exponent"]
