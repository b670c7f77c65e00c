"""A branched series that is defined by an equation and the first terms of its parts (spec/branched.md, Definitions)."""

from itertools import combinations
from math import comb
from typing import Any, NamedTuple

from ..exact.series import Series, polynomial, window
from ..exact.series_definition import solution
from ..kernel.forms import Form
from ..kernel.graph import Graph
from ..kernel.metered_ring import MeteredRing
from ..kernel.ring import ONE, ZERO, Operator, Scalar
from ..kernel.stops import require
from ..kernel.syntax import Fields, typed
from .parts import Branched, Part, integer_gap, lifted, no_form


class Start(NamedTuple):
    """z^exponent·Σ log(z)^k·f_k, where the power series f_k starts with the coefficients rows[k]."""

    exponent: Scalar
    rows: list[list[Scalar]]


def read_starts(graph: Graph, fields: Fields, key: str) -> list[Start]:
    def start(value: Any) -> Start:
        keys = Fields(value)
        exponent = keys.get("exponent", graph.scalar)
        rows = keys.each("rows", lambda row: [graph.scalar(c) for c in typed(row, list)], least=1)
        keys.finish()
        return Start(exponent, rows)

    starts = fields.each(key, start, least=1)
    for one, other in combinations(starts, 2):
        require(integer_gap(graph.ring, one.exponent, other.exponent) is None, "two exponents differ by an integer")
    return starts


def twisted(ring: MeteredRing, operator: Operator, alpha: Scalar) -> Operator:
    """L_α, with L(z^α·f) = z^(α − r)·L_α(f). By Leibniz's rule, and the m-th derivative of z^α."""
    r, z = len(operator) - 1, ring.variable

    def coefficient(j: int) -> Any:
        falling = [ring.rising(alpha - m + 1, m) for m in range(r - j + 1)]
        return ring.combine((operator[j + m] * z ** (r - m), comb(j + m, m) * falling[m]) for m in range(r - j + 1))

    return [coefficient(j) for j in range(r + 1)]


def residual(operator: Operator, parts: list[Part], right: Series) -> Branched:
    """right − L(y), where y has these parts."""
    ring, derivative, summands = right.ring, Branched(right.ring, parts, no_form), [lifted(right)]
    for p in operator:
        summands.append(lifted(polynomial(ring, -p)).times(derivative))
        derivative = Branched(ring, derivative.derived_parts(), no_form)
    return Branched.sum(summands, ONE)


def admit_differential(graph: Graph, fields: Fields) -> Branched:
    """L maps z^α·log(z)^k·f to z^(α − r)·log(z)^k·L_α(f), plus parts with lower powers of the logarithm.

    So from the highest k down, f_k is the one power series with its first terms that makes the part at log(z)^k right.
    """
    ring = graph.ring
    fields.get("name", graph.declare)
    operator, given = fields.get("coefficients", graph.operator, "series"), fields.optional("right", graph.series)
    starts, right = read_starts(graph, fields, "initial"), given or polynomial(ring, ZERO)
    parts: list[Part] = []
    has_integer = any(integer_gap(ring, start.exponent, ZERO) is not None for start in starts)
    require(given is None or has_integer, "no part can give the right side")
    for alpha, rows in starts:
        for k, initial in reversed(list(enumerate(rows))):
            side = residual(operator, parts, right).part_at(alpha - (len(operator) - 1), k)
            parts.append(Part(alpha, k, solution(graph.generators, twisted(ring, operator, alpha), initial, side)))
    node = Branched(ring, parts, lambda: window(graph.generators, operator, Form(ring.variable), right.form))
    node.operator = operator if given is None else None
    return node
