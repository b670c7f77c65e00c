"""The principal value of each node of a formula, as a germ on one piece of a path (spec/numerical.md, Pieces)."""

from functools import reduce

from flint import acb, acb_poly, acb_series, fmpq, fmpq_poly

from ..closed_forms.principal_values import ENTIRE
from ..exact.function_table import Parameters
from ..kernel.graph import Graph
from ..kernel.node import Node
from ..kernel.ring import ZERO, Fraction, Scalar
from ..kernel.statement import Printer
from ..kernel.stops import Rejection
from . import costs
from .germs import Germ, Piece
from .guards import Substitutions, op_of
from .rational_parts import RationalParts
from .scalar_values import ball_of
from .series_limits import coefficient


class NodeGerms:
    def __init__(self, graph: Graph, piece: Piece, rational: RationalParts, end: "Scalar | None" = None) -> None:
        """`end` is the start of the piece, if that is an end of the path and is known as an element of K."""
        self.graph, self.piece, self.rational, self.end = graph, piece, rational, end
        self.known: dict[tuple[Node, Substitutions], Germ] = {}

    def polynomial_in(self, coefficients: list[int], node: Node, inner: Substitutions) -> Germ:
        """A polynomial in the node. One that adds to a rational function is expanded first, to make its zeros exact."""
        if coefficients[0] and self.rational.is_rational(node):
            x = self.rational.expanded(node)
            return self.quotient(node.ring.combine((x**k, c) for k, c in enumerate(coefficients)), inner)
        return self.piece.horner([fmpq(c) for c in coefficients], self.value(node, inner))

    def value(self, node: Node, inner: Substitutions) -> Germ:
        if (node, inner) not in self.known:
            costs.germ_of_node(self.piece.budget, self.piece.size)
            germ = self.by_kind(node, inner)
            self.known[node, inner] = without_cancelled_terms(germ, node) if self.piece.opens and not inner else germ
        return self.known[node, inner]

    def by_kind(self, node: Node, inner: Substitutions) -> Germ:
        keys, piece = node.keys, self.piece

        def child(key: str) -> Germ:
            return self.value(keys[key], inner)

        match op_of(node):
            case "branched":
                return child("series")
            case "polynomial":
                return self.quotient(keys["value"], inner)
            case "add" if len(keys["terms"]) > 1 and self.rational.is_rational(node):
                return self.quotient(self.rational.expanded(node), inner)
            case "add":
                return reduce(piece.add, [self.value(term, inner) for term in keys["terms"]])
            case "negate":
                return piece.multiply(piece.constant(-1), child("operand"))
            case "multiply":
                return piece.multiply(child("left"), child("right"))
            case "divide":
                return piece.divide(child("numerator"), child("denominator"))
            case "power" | "raise" if isinstance(keys["exponent"], int | fmpq):
                return piece.power(child("base"), fmpq(keys["exponent"]))
            case "raise":
                return piece.irrational_power(child("base"), self.ball(keys["exponent"]))
            case "compose":
                return self.value(keys["outer"], (*inner, keys["inner"]))
            case "function" if keys["name"] in ENTIRE:
                return piece.entire(keys["name"], child("argument"))
            case "function" if keys["name"] == "log":
                return piece.log(child("argument"))
            case "function":
                parameters = Parameters([*map(self.ball, keys["upper"])], [*map(self.ball, keys["lower"])])
                return piece.function(keys["name"], parameters, child("argument"))
        raise Rejection(f"there is no enclosure for the {op_of(node)} node under a root, a logarithm or the like")

    def ball(self, value: Scalar) -> acb:
        return ball_of(self.graph, value, "an argument")

    def quotient(self, fraction: Fraction, inner: Substitutions) -> Germ:
        above = self.polynomial(Fraction(fraction.ring, fraction.numerator), inner)
        below = self.polynomial(Fraction(fraction.ring, fraction.denominator), inner)
        return self.piece.divide(above, below)

    def polynomial(self, value: Fraction, inner: Substitutions) -> Germ:
        """A polynomial in z less the centre, which under a composition stands for the innermost series."""
        piece, value = self.piece, value if inner else Printer(self.graph).recentred(value)
        terms = value.coefficients
        exact = [terms.get(j, ZERO) for j in range(max(terms, default=-1) + 1)]
        numbers = [c if isinstance(c, fmpq) else self.ball(c) for c in exact]
        if inner:
            return piece.horner(numbers, self.value(inner[-1], inner[:-1]))
        if all(isinstance(c, fmpq) for c in exact):
            return piece.polynomial_in_z(fmpq_poly(exact))
        polynomial = acb_poly(numbers)
        costs.germ_of_polynomial(piece.budget, polynomial, piece.size)
        if self.end is None or not polynomial(piece.start).contains(0):
            return piece.with_order(polynomial, 0)
        return piece.with_order(polynomial, min(value.compose(value.ring.variable + self.end).coefficients))


def without_cancelled_terms(germ: Germ, series: Node) -> Germ:
    """At the centre, while the series has no term of exponent m, u(0) is 0. So u becomes u/w, and m becomes m + 1.

    The k-th Taylor coefficient of u/w is a weighted mean of the (k + 1)-th of u, so each ball moves down one place.
    """
    m, u = germ
    while u.prec > 1 and not coefficient(series, m):
        u = acb_series(u.coeffs()[1:], prec=u.prec - 1)
        m += 1
    return Germ(m, u)
