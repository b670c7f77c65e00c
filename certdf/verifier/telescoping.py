"""The node `definite_sum`, and the recurrence that its telescoper proves (spec/sums.md)."""

from functools import cache
from typing import Any

from .forms import Forms, Operator
from .graph import Graph
from .limits import SHIFT, TERMS, Rejection, require
from .ring import ONE, Fraction, Scalar
from .sequence import Sequence
from .summand import Piece, continuation, read_factor, shift_ratio, value_of
from .syntax import Fields, Line, line


def in_k(ring: Forms, coefficients: Operator, shift: int, k: Fraction) -> Fraction:
    """The polynomial with these coefficients, at n + shift and k."""
    return ring.combine((c.at_line(1, shift) if shift else c, k**j) for j, c in enumerate(coefficients))


class DefiniteSum:
    def __init__(self, graph: Graph, fields: Fields) -> None:
        def read_telescoper(value: Any) -> dict[str, Any]:
            hints = Fields(value)
            for key in ("operator", "denominator"):
                hints.get(key, graph.operator, "sequence")
            hints.each("numerator", graph.quotient, "sequence")
            for key in ("core", "anchors"):
                hints.get(key, line)
            hints.finish()
            return hints.values

        self.ring = graph.ring
        self.polynomial = fields.get("polynomial", graph.operator, "sequence")
        self.factors = fields.each("factors", read_factor, graph)
        self.lower, self.upper = fields.get("lower", line), fields.get("upper", line)
        require(self.lower[0] < self.upper[0], "the upper bound does not rise faster than the lower")
        self.hints = fields.optional("telescoper", read_telescoper)

    def product(self, n: int, k: int) -> Scalar:
        value = ONE
        for factor in self.factors:
            value = self.ring.dot([(value, value_of(self.ring, factor, n, k))])
        return value

    def total(self, n: int) -> Scalar:
        ring, (first, last) = self.ring, (step * n + offset for step, offset in (self.lower, self.upper))
        ring.budget.check(TERMS, last - first)
        at_n = list(enumerate(c.at(n) for c in self.polynomial))
        weights = ((ring.dot([(c, ONE * k**j) for j, c in at_n]), k) for k in range(first, last + 1))
        return ring.dot([(weight, self.product(n, k)) for weight, k in weights])

    def pieces(self, first: Line, last: Line) -> list[Piece]:
        return [piece for factor in self.factors for piece in continuation(self.ring, factor, (first, last))]

    def along(self, path: Line, pieces: list[Piece]) -> Fraction:
        """The form of H(n, path(n)): a generator, or 0."""
        ring, (step, offset) = self.ring, path
        ratio = shift_ratio(ring, pieces, 1, step, ring.variable * step + offset, True)
        if not self.product(ring.threshold, step * ring.threshold + offset):
            return ring.lift(0)
        (generator,) = ring.generators(1)
        return ring.define(generator, ratio * generator)

    def boundary(self, hints: dict[str, Any], side: int, pieces: list[Piece]) -> Fraction:
        """What the lower (0) or the upper (1) end of the range adds to the right side."""

        @cache
        def outside_core(offset: int) -> Fraction:
            return self.along((step, offset), self.pieces((step, offset), (step, offset)))

        ring, (step, end), inwards = self.ring, (self.lower, self.upper)[side], 1 - 2 * side
        core, anchor, operator = hints["core"][side], hints["anchors"][side], hints["operator"]
        k = ring.variable * step + anchor
        below = in_k(ring, hints["denominator"], 0, k)
        require(below, "the certificate has a pole along an anchor")
        ring.raise_past(below)
        inner, outer = in_k(ring, hints["numerator"], 0, k) / below * -inwards, ring.lift(0)
        for i, p in enumerate(operator):
            level = anchor - step * i  # The anchor's offset in the row n + i.
            require(inwards * end <= inwards * core <= inwards * level, "an anchor or the core is outside its range")
            ring.budget.check(SHIFT, abs(level - end))
            for offset in range(level, end + 1) if side else range(end, level):
                weight = p * in_k(ring, self.polynomial, i, k + (offset - level))
                if inwards * offset >= inwards * core:
                    inner += weight * shift_ratio(ring, pieces, i, offset - level, k, True)
                else:
                    form = outside_core(offset)
                    for _ in range(i):
                        form = ring.shift(form)
                    outer += weight * form
        return outer + inner * self.along((step, anchor), pieces) if inner else outer

    def telescoped(self) -> Fraction:
        if (hints := self.hints) is None:
            raise Rejection("a definite sum whose form is needed has no telescoper")
        ring, operator, (first, last) = self.ring, hints["operator"], hints["anchors"]
        pieces = self.pieces((self.lower[0], hints["core"][0]), (self.upper[0], hints["core"][1]))
        (k,) = ring.generators(1)
        now, following = (
            in_k(ring, hints["numerator"], 0, x) / in_k(ring, hints["denominator"], 0, x) for x in (k, k + 1)
        )
        rows = (
            in_k(ring, self.polynomial, i, k) * shift_ratio(ring, pieces, i, 0, k, False) for i in range(len(operator))
        )
        difference = following * shift_ratio(ring, pieces, 0, 1, k, False) - now
        require(ring.combine(zip(operator, rows, strict=True)) == difference, "the summand does not telescope")
        ring.raise_threshold(-((last - first) // (self.upper[0] - self.lower[0])))
        right = self.boundary(hints, 0, pieces) + self.boundary(hints, 1, pieces)
        return ring.shift_window(operator, right)


def admit_definite_sum(graph: Graph, fields: Fields) -> Sequence:
    node = DefiniteSum(graph, fields)
    return Sequence(graph.ring, node.total, node.telescoped)
