"""The step `expand`, which computes many terms at once with FLINT's power series (spec/closed-forms.md, Terms)."""

from flint import fmpq, fmpq_poly, fmpq_series

from ..exact.series import Series
from ..kernel.budget import POLYNOMIAL, TERMS, WORK
from ..kernel.graph import Graph
from ..kernel.stops import require
from ..kernel.syntax import Fields, integer
from .principal_values import FUNCTIONS, truncation


def block(node: Series, first: int, count: int) -> fmpq_series:
    """The terms from `first` on, paid for by a bound on the size of what is computed from them."""
    fill(node, first + count - 1)
    terms, budget = [fmpq(node.term(first + i)) for i in range(count)], node.budget
    height = max(term.height_bits() // max(i, 1) for i, term in enumerate(terms)) + count.bit_length()
    budget.check(POLYNOMIAL, words := count * count * height // 16)
    budget.spend(WORK, 100 * words)
    return fmpq_series(fmpq_poly(terms), prec=count)


def fill(node: Series, last: int) -> None:
    keys, count = node.keys, last + 1 - node.low
    node.budget.check(TERMS, count)
    if last < node.end:
        return
    with truncation(count):
        match keys["op"]:
            case "multiply":
                left, right = (block(keys[key], keys[key].low, count) for key in ("left", "right"))
                series = left * right
            case "divide":
                above = keys["numerator"]
                series = block(above, above.low, count) / block(keys["denominator"], keys["valuation"], count)
            case "raise" if keys["exponent"].height_bits() <= 16:
                base = block(keys["base"], keys["valuation"], count)
                series = ((base / base[0]).log() * keys["exponent"]).exp() * node.term(node.low)
            case "power" if 1 <= keys["exponent"] <= 64:
                series = block(keys["base"], keys["base"].low, count) ** keys["exponent"]
            case "function" if keys["name"] in FUNCTIONS:
                series = getattr(block(keys["argument"], 0, count), keys["name"])()
            case _:
                for child in [*keys.get("terms", []), *([keys["operand"]] if "operand" in keys else [])]:
                    fill(child, last)
                return
    require(series.prec >= count, "a series is shorter than its operands")
    for n in range(node.end, last + 1):
        if value := fmpq(series[n - node.low]):
            node.terms[n] = node.ring.keep(value)
    node.end = last + 1


def expand(graph: Graph, fields: Fields) -> None:
    require(not graph.parameters, "FLINT's series have no parameters")
    fill(fields.get("node", graph.series), fields.get("last", integer))
