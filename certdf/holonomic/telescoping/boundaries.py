"""The recurrence of a definite sum: a telescoper, and what the two ends of the range add to it (spec/sums.md)."""

from contextlib import suppress
from typing import NamedTuple

from certdf.algebra.operators import past_roots
from certdf.algebra.ratio import ZERO, Ratio, T, horner, trimmed
from certdf.holonomic.expressions.nodes import DefiniteSum, Line
from certdf.holonomic.telescoping.gosper import COUNTER, Telescoper, telescope
from certdf.holonomic.telescoping.summands import Continuation, edge_widths, factor_value, narrowed

_ANCHOR_DEPTHS = 48
# An edge on which the summand is not 0, next to lines on which it is, has to leave the core.
_EXTRA_WIDTHS = (0, 2, 8, 32)


class NoAnchor(Exception):
    """No line near an end of the range is free of poles."""


class EdgeTerm(NamedTuple):
    """The sum of weights[i](n) h(n + i), where h(n + 1) = ratio(n) h(n)."""

    ratio: Ratio
    weights: dict[int, Ratio]


class SumRecurrence(NamedTuple):
    """From `start` on, the telescoper takes the sum to the total of `right`."""

    telescoper: Telescoper
    core: tuple[int, int]
    anchors: tuple[int, int]
    right: list[EdgeTerm]
    start: int


def recurrence_of(node: DefiniteSum) -> SumRecurrence:
    """Raises `Irregular` or `NoAnchor` if the rule does not apply."""
    below, above = edge_widths(node)
    for extra in _EXTRA_WIDTHS:
        with suppress(NoAnchor):
            return _Ends(node, *narrowed(node, below + extra, above + extra)).recurrence()
    raise NoAnchor


class _Ends:
    def __init__(self, node: DefiniteSum, first: Line, last: Line) -> None:
        self._node, self._first, self._last = node, first, last
        self._inside = Continuation(node, first, last)
        self._telescoper = telescope(node.polynomial, self._inside.split_ratio)
        self._start = 0

    def recurrence(self) -> SumRecurrence:
        node = self._node
        low, low_terms = self._end(node.lower, self._first.offset, 1)
        high, high_terms = self._end(node.upper, self._last.offset, -1)
        self._pass(self._telescoper.operator[-1])
        start = max(self._start, self._inside.start, -((high - low) // (node.upper.step - node.lower.step)))
        core = self._first.offset, self._last.offset
        return SumRecurrence(self._telescoper, core, (low, high), low_terms + high_terms, start)

    def _pass(self, polynomial: Ratio) -> None:
        self._start = past_roots(self._start, polynomial)

    def _end(self, bound: Line, core: int, inwards: int) -> tuple[int, list[EdgeTerm]]:
        order = len(self._telescoper.operator) - 1
        nearest = core + inwards * max(0, inwards * bound.step * order)
        for depth in range(_ANCHOR_DEPTHS):
            with suppress(ZeroDivisionError):
                anchor = Line(bound.step, nearest + inwards * depth)
                return anchor.offset, self._terms(bound, core, inwards, anchor)
        raise NoAnchor

    def _terms(self, bound: Line, core: int, inwards: int, anchor: Line) -> list[EdgeTerm]:
        """G at the anchor, and each summand between it and the bound."""
        operator, certificate = self._telescoper
        k = anchor.step * T + anchor.offset
        above, below = (trimmed(p.substitute(k, COUNTER)) for p in (certificate.numerator, certificate.denominator))
        at_anchor = -inwards * above / below
        apart: dict[int, dict[int, Ratio]] = {}
        for i, p in enumerate(operator):
            gap = bound.at(i) - anchor.offset
            for j in range(gap, 0) if inwards > 0 else range(gap + 1):
                weight = p * horner((c.shifted(i) for c in self._node.polynomial), k + j)
                offset = anchor.offset + j - anchor.step * i
                if inwards * (offset - core) < 0:
                    apart.setdefault(offset, {})[i] = weight
                else:
                    at_anchor += weight * self._inside.ratio_on(anchor, i, j)
        self._pass(below)
        terms = self._on_line(anchor, self._inside, {0: at_anchor}) if at_anchor != ZERO else []
        for offset, weights in apart.items():
            line = Line(bound.step, offset)
            terms += self._on_line(line, Continuation(self._node, line, line), weights)
        return terms

    def _on_line(self, line: Line, continuation: Continuation, weights: dict[int, Ratio]) -> list[EdgeTerm]:
        ratio = continuation.ratio_on(line, 1, line.step)
        n = self._start = max(self._start, continuation.start)
        vanishes = any(not factor_value(factor, n, line.at(n)) for factor in self._node.factors)
        return [] if vanishes else [EdgeTerm(ratio, weights)]
