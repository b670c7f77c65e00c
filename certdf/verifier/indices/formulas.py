"""The key `formula` of an `interlace`: one text in n for all its strands (spec/indices.md, Formulas)."""

from collections.abc import Callable, Iterable
from functools import reduce
from typing import Any, NamedTuple

from ..kernel.budget import WORK
from ..kernel.graph import Graph
from ..kernel.node import Node
from ..kernel.ring import Scalar
from ..kernel.statement import Index, Printer, Text, add, call, divide, monomial, multiply, negate, power
from ..kernel.stops import require
from ..kernel.syntax import Fields, Line, typed
from ..sums.summand import ARGUMENTS, Linear
from ..sums.summand_text import spelled
from .expressions import Term, as_index, expression_text, on_class, plane_text, read_expression, require_linear
from .products import product_text

# A checked formula: its text at an index, inside so many bound indices.
Spelling = Callable[[Printer, Index, int], Text]

OPERANDS = {"negate": ("operand",), "multiply": ("left", "right"), "ratio": ("numerator", "denominator")}


class Place(NamedTuple):
    """The sequence q -> node(line(q))."""

    node: Node
    line: Line


def bare(node: Node, line: Line) -> Place:
    """The same sequence, by a node that is neither a `reindex` nor an `add` of one term."""
    keys = node.keys
    if keys["op"] == "reindex":
        return bare(keys["sequence"], Line(keys["index"].step * line.step, keys["index"].at(line.offset)))
    if keys["op"] == "add" and len(keys["terms"]) == 1:
        return bare(keys["terms"][0], line)
    return Place(node, line)


def underlying(node: Node | None) -> Place | None:
    return None if node is None else bare(node, Line(1, 0))


class Formula:
    """Each method checks that its text has, at n = mq + j, the value of place j at q, for all integers q."""

    def __init__(self, graph: Graph, value: Any, places: list[Place]) -> None:
        graph.budget.spend(WORK, 20_000 * len(places))
        self.graph, self.ring, self.places = graph, graph.ring, [bare(*place) for place in places]
        self.keys, fields = self.places[0].node.keys, Fields(value)
        if (index := fields.if_present("index", read_expression, graph)) is not None:
            self.spelling = self.one_node(index)
        else:
            self.expressions = fields.each("expressions", read_expression, graph)[::-1]
            self.parts = fields.get("parts", typed, list)
            self.spelling = self.one_operation()
            require(not self.expressions and not self.parts, "the formula has too many entries")
        fields.finish()

    def text(self, printer: Printer, at: Index, depth: int) -> Text:
        """The nodes count as printed, so that the legend states their conventions."""
        self.graph.printed.update(node for node, _ in self.places)
        return self.spelling(printer, at, depth)

    def shared(self, what: str, read: Callable[[dict[str, Any]], Any]) -> Any:
        first = read(self.keys)
        require(all(read(node.keys) == first for node, _ in self.places), f"the strands differ in {what}")
        return first

    def require_values(self, expression: list[Term], values: Iterable[Scalar]) -> None:
        """Value j is a polynomial in the index of node j."""
        for j, (place, value) in enumerate(zip(self.places, values, strict=True)):
            found = on_class(self.ring, expression, Line(len(self.places), j))
            require(found == self.ring.lift(value).at_line(*place.line), f"an expression differs from strand {j}")

    def expression(self, values: Iterable[Scalar]) -> list[Term]:
        """The next expression, which must have these values."""
        require(self.expressions, "the formula has too few expressions")
        self.require_values(expression := self.expressions.pop(), values)
        return expression

    def each(self, read: Callable[[dict[str, Any]], Any]) -> list[Any]:
        return [read(node.keys) for node, _ in self.places]

    def lines(self, pairs: Iterable[tuple[int, Scalar]]) -> list[Term]:
        return self.expression(self.ring.variable * step + offset for step, offset in pairs)

    def planes(self, forms: tuple[Linear, ...]) -> tuple[list[Term], int]:
        """The part in n, and the slope in k."""
        require(len({form.b for form in forms}) == 1, "the strands differ in a slope in k")
        return self.lines((form.a, form.c) for form in forms), forms[0].b

    def bounds(self) -> list[list[Term]]:
        return [self.lines(node.keys[key] for node, _ in self.places) for key in ("lower", "upper")]

    def one_node(self, index: list[Term]) -> Spelling:
        node = self.places[0].node
        require(all(place.node is node for place in self.places), "the strands are not one node")
        require_linear(index)
        self.require_values(index, [self.ring.variable] * len(self.places))
        return lambda printer, at, depth: printer.node(node, as_index(printer, index, at), depth)

    def one_operation(self) -> Spelling:
        match op := self.shared("their op", lambda keys: keys["op"]):
            case "polynomial":
                value = self.expression(self.each(lambda keys: keys["value"]))
                return lambda printer, at, _: expression_text(printer, value, at)
            case "binomial" | "pochhammer":
                x = self.lines(self.each(lambda keys: (keys["step"], keys["offset"])))
                k = self.lines(self.each(lambda keys: keys["length"]))
                return lambda printer, at, _: call(op, *[expression_text(printer, part, at) for part in (x, k)])
            case "named" if self.shared("their name", lambda keys: keys["name"]) == "Gamma":
                argument = self.lines(self.each(lambda keys: (1, keys["argument"])))
                return lambda printer, at, _: call("Gamma", expression_text(printer, argument, at))
            case "add":
                self.shared("their number of terms", lambda keys: len(keys["terms"]))
                return self.arithmetic(lambda keys: keys["terms"], lambda *terms: add(list(terms)))
            case "power":
                exponent = Text(str(self.shared("an exponent", lambda keys: keys["exponent"])))
                return self.arithmetic(lambda keys: [keys["base"]], lambda base: power(base, exponent))
            case "sum":
                return self.partial_sum()
            case "definite_sum":
                return self.definite_sum()
            case "product":
                return self.product()
        require(op in OPERANDS, f"a formula cannot take {op} apart")
        operations: dict[str, Callable[..., Text]] = {"negate": negate, "multiply": multiply, "ratio": divide}
        return self.arithmetic(lambda keys: [keys[key] for key in OPERANDS[op]], operations[op])

    def arithmetic(self, operands: Callable[[dict[str, Any]], list[Node]], operation: Callable[..., Text]) -> Spelling:
        rows = [[Place(child, line) for child in operands(node.keys)] for node, line in self.places]
        require(len(self.parts) == len(rows[0]), "the formula does not have a part for each operand")
        parts = [Formula(self.graph, part, column) for part, *column in zip(self.parts, *rows, strict=True)]
        self.parts = []
        return lambda printer, at, depth: operation(*[part.text(printer, at, depth) for part in parts])

    def partial_sum(self) -> Spelling:
        self.shared("their summand", lambda keys: underlying(keys["summand"]))
        bounds = self.bounds()

        def text(printer: Printer, at: Index, depth: int) -> Text:
            k = printer.bound_name(depth)
            summand = printer.node(self.keys["summand"], {k: 1}, depth + 1)
            return call("sum", summand, k, *[expression_text(printer, bound, at) for bound in bounds])

        return text

    def definite_sum(self) -> Spelling:
        self.shared("their degree in k", lambda keys: len(keys["polynomial"]))
        kinds = self.shared("their factors", lambda keys: [(f.name, f.exponent) for f in keys["factors"]])
        weights = [self.expression(column) for column in zip(*self.each(lambda keys: keys["polynomial"]), strict=True)]
        arguments = []
        for column in zip(*self.each(lambda keys: keys["factors"]), strict=True):
            forms = [tuple(f.x for f in column), tuple(f.m for f in column)][: ARGUMENTS[column[0].name]]
            arguments.append([self.planes(row) for row in forms])
        bounds = self.bounds()

        def text(printer: Printer, at: Index, depth: int) -> Text:
            k = Text(printer.bound_name(depth))
            powers = [(expression_text(printer, c, at), monomial(k, j)) for j, c in enumerate(weights) if c]
            above, below = [add([multiply(*pair) for pair in reversed(powers)])], [Text("1")]
            for (name, exponent), forms in zip(kinds, arguments, strict=True):
                texts = [plane_text(printer, *form, at, k) for form in forms]
                (above if exponent > 0 else below).append(monomial(spelled(name, texts[0], texts[-1]), abs(exponent)))
            summand = divide(reduce(multiply, above), reduce(multiply, below))
            return call("sum", summand, k, *[expression_text(printer, bound, at) for bound in bounds])

        return text

    def product(self) -> Spelling:
        self.shared("their factor", lambda keys: underlying(keys["factor"]))
        self.shared("their linear factors", lambda keys: [factor.exponent for factor in keys["linear"]])
        columns = zip(*self.each(lambda keys: [factor.form for factor in keys["linear"]]), strict=True)
        forms, bounds = [self.planes(column) for column in columns], self.bounds()

        def text(printer: Printer, at: Index, depth: int) -> Text:
            k = Text(printer.bound_name(depth))
            linear = [plane_text(printer, *form, at, k) for form in forms]
            return product_text(printer, self.keys, linear, [expression_text(printer, b, at) for b in bounds], depth)

        return text


def read_formula(value: Any, graph: Graph, strands: list[Node]) -> Formula:
    """A text that is strand j at q wherever n = mq + j, and is undefined where that is. So it is the `interlace`."""
    return Formula(graph, value, [Place(strand, Line(1, 0)) for strand in strands])
