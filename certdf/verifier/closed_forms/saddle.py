"""The claim `saddle` (spec/closed-forms.md, Saddle points)."""

from math import factorial
from typing import Any

from flint import acb, acb_series, arb, ctx, fmpq

from ..kernel.budget import PIECES, Limit
from ..kernel.graph import Graph
from ..kernel.node import Node
from ..kernel.statement import Printer, Theorem, call, divide
from ..kernel.stops import require
from ..kernel.syntax import Fields, integer, typed
from ..numerical.balls import Ball, decimal, enclose, working_precision
from ..numerical.constants import rational
from .admissible import Derivation
from .principal_values import Principal, evaluate, truncation

CORRECTIONS = Limit("the number of corrections", 20)
SCALE = Limit("the exponent of a decimal", 10**1100)
TERM = (
    "sum((-1)^(k + m)*pochhammer(1/2, k + m)/(m!*h(2)^(k + m))"
    "*coefficient(sum(h(j + 2)*{z}^j, j, 1, 2*k)^m, {z}, 2*k), m, 1, 2*k)"
)


def phase(node: Node, r: arb, count: int, length: int) -> acb_series:
    """log f(r·(1 + z)) - count·log(1 + z)."""
    algebra = Principal(acb_series([r, r], prec=length), node.budget)
    return algebra.log(evaluate(node, algebra)) - count * acb_series([1, 1], prec=length).log()


def value_at(entry: Any, graph: Graph, node: Node, radius: fmpq | None, corrections: int | None, egf: bool) -> str:
    """The sentence that gives the saddle point and the formula's value at one index."""
    fields, budget = Fields(entry), graph.budget
    n = fields.get("index", rational, budget, "[1-9][0-9]{0,1000}").p
    count, length = n + (corrections is not None), 2 * (corrections or 0) + 3
    with ctx.workprec(working_precision(fields, budget) + 2 * n.bit_length()), truncation(length):
        centre = enclose(fields.get("saddle", decimal, budget)).mid()
        saddle, value = [fields.get(key, Ball, budget, SCALE) for key in ("root", "value")]
        fields.finish()
        ends = [(centre * (1 + sign * arb(2) ** -fields.values["precision"])).mid() for sign in (-1, 1)]
        r = ends[0].union(ends[1])
        low, high = (phase(node, end, count, length)[1].real for end in ends)
        require(low < 0 < high and r > 0 and (radius is None or r < radius), "the hint is not shown to be near a root")
        h = phase(node, r, count, length)
        inner, total = acb_series([0, *[-h[j] / h[2] for j in range(3, length)]], prec=length), acb(1)
        power = acb_series([1], prec=length)
        for m in range(1, length - 2):
            power *= inner
            for k in range(1, (corrections or 0) + 1):
                total += power[2 * k] * arb(0.5).rising(k + m) / factorial(m) / (-h[2]) ** k
        logarithm = h[0] - n * r.log() + (arb(n + 1).lgamma() if egf else 0)
        saddle.require_contains(acb(r), "the saddle point")
        value.require_contains(logarithm.exp() / (2 * (arb.pi() * h[2]).sqrt()) * total, "the formula")
    root = f"the equation has a root r = {saddle}, not shown to be the largest"
    return f"\nand at {graph.index} = {n} {root}, at which the formula is {value}"


def check_saddle(graph: Graph, fields: Fields) -> Theorem:
    require(not graph.parameters and graph.names.isdisjoint("frhTkmjo"), "the statement needs one of the names used")
    node, egf = fields.get("series", graph.series), fields.get("egf", typed, bool)
    printer, derivation, n, z = Printer(graph), Derivation(), graph.index, graph.variable
    graph.budget.spend(PIECES, 100 * node.size)
    radius, count, series, error = derivation.admissible(node), n, ["1"], "o(1)"
    method, lambert = f"Hayman's theorem, by: {', '.join(derivation.steps)}", []
    if (corrections := fields.optional("corrections", lambda value: integer(value, 0))) is not None:
        graph.budget.check(CORRECTIONS, corrections)
        require(node.keys["op"] == "function" and node.keys["name"] == "exp", "corrections need an exponential")
        derivation.admissible(node.keys["argument"])
        count, method = f"{n} + 1", f"Harris and Schoenfeld's expansion, from {method}"
        series, error = ["1", *[f"T({k + 1})" for k in range(corrections)]], f"o(h(2)^({-corrections}))"
    parts = derivation.exponentials(node.keys["argument"]) if node.keys["op"] == "function" else None
    if parts and len([c for c in parts if c]) == 1 and all(p.degree() == 0 for p in parts.values()):
        argument = printer.index({n: 1 / (a := parts[max(parts)][0]), "1": (corrections is not None) / a})
        lambert = [", which is ", str(divide(call("lambertw", argument), printer.quotient(max(parts))))]
    scale = f"{n}!*" * egf
    leading = f"{scale}f(r)/(2*r^{n}*sqrt(Pi*h(2)))"
    # Formulas and words take turns in a note.
    bound = [" is the largest real root below ", str(radius), " of "] if radius else [" is the largest real root of "]
    shift = n if corrections is None else f"({count})"
    notes = [
        [f"f({z})", " = ", str(printer.expression(node))],
        ["r", *bound, "r*f'(r)/f(r)", " = ", count, *lambert],
        ["h(j)", " = ", f"coefficient(log(f(r*(1 + {z}))) - {shift}*log(1 + {z}), {z}, j)"],
        *[["T(k)", " = ", TERM.format(z=z)]] * bool(corrections),
    ]
    subject = f"{scale}coefficient(f({z}), {z}, {n})"
    claim = f"{subject} = {leading}*({' + '.join([*series, error])}) as {n} -> oo"
    data: dict[str, Any] = {
        **fields.as_written("at"),
        "subject": subject,
        "formula": f"{leading}*({' + '.join(series)})" if corrections else leading,
        "leading": leading,
        "error": f"{leading}/h(2)^{corrections}" if corrections else leading,
        "notes": notes,
    }
    value = fields.optional("at", lambda entry: value_at(entry, graph, node, radius, corrections, egf))
    data["at"] = data["at"] and {key: data["at"][key] for key in ("index", "root", "value")}
    return Theorem("proved", "\nwhere ".join([claim, *map("".join, notes)]) + (value or ""), method, data)
