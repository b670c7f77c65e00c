"""The statement of the claim `saddle` (spec/closed-forms.md, Saddle points)."""

from typing import NamedTuple

from ..kernel.graph import Graph
from ..kernel.statement import Printer, call, divide
from .exponential_sums import ExponentialSums
from .saddle_formula import SaddleFormula, SaddleValue

# The names that the statement uses for itself.
NAMES = {"f", "r", "h", "T", "k", "m", "j", "o"}
CORRECTION = (
    "sum((-1)^(k + m)*pochhammer(1/2, k + m)/(m!*h(2)^(k + m))"
    "*coefficient(sum(h(j + 2)*{z}^j, j, 1, 2*k)^m, {z}, 2*k), m, 1, 2*k)"
)

# A definition, in which formulas and words take turns.
Note = list[str]


class Wording(NamedTuple):
    """The statement, and the texts of the theorem's data."""

    statement: str
    data: dict[str, str | list[Note]]


def lambert_root(formula: SaddleFormula, sums: ExponentialSums, printer: Printer) -> str | None:
    """For f = exp(a·e^(cz) + b), the equation is a·cr·e^(cr) = ν. So r = W(ν/a)/c."""
    keys = formula.f.keys
    terms = sums.of(keys["argument"]) if keys["op"] == "function" else None
    if terms is None or any(p.degree() > 0 for p in terms.values()):
        return None
    rates = [c for c in terms if c != 0]
    if len(rates) != 1:
        return None
    (c,) = rates
    a = terms[c][0]
    nu_over_a = printer.index({printer.graph.index: 1 / a, "1": formula.shift / a})
    return str(divide(call("lambertw", nu_over_a), printer.quotient(c)))


def notes_of(formula: SaddleFormula, sums: ExponentialSums, graph: Graph) -> list[Note]:
    """The definitions of f, r, h and T."""
    printer, n, z = Printer(graph), graph.index, graph.variable
    nu, nu_as_factor = (f"{n} + 1", f"({n} + 1)") if formula.shift else (n, n)
    if formula.radius is None:
        root = ["r", " is the largest real root of "]
    else:
        root = ["r", " is the largest real root below ", str(formula.radius), " of "]
    root += ["r*f'(r)/f(r)", " = ", nu]
    if explicit := lambert_root(formula, sums, printer):
        root += [", which is ", explicit]
    function = [f"f({z})", " = ", str(printer.expression(formula.f))]
    phase = ["h(j)", " = ", f"coefficient(log(f(r*(1 + {z}))) - {nu_as_factor}*log(1 + {z}), {z}, j)"]
    correction = ["T(k)", " = ", CORRECTION.format(z=z)]
    return [function, root, phase, correction] if formula.order else [function, root, phase]


def wording_of(formula: SaddleFormula, sums: ExponentialSums, graph: Graph) -> Wording:
    n, z, order = graph.index, graph.variable, formula.order
    scale = f"{n}!*" if formula.egf else ""
    subject = f"{scale}coefficient(f({z}), {z}, {n})"
    leading = f"{scale}f(r)/(2*r^{n}*sqrt(Pi*h(2)))"
    series = " + ".join(["1", *(f"T({k})" for k in range(1, order + 1))])
    error = "o(1)" if formula.corrections is None else f"o(h(2)^({-order}))"
    notes = notes_of(formula, sums, graph)
    claim = f"{subject} = {leading}*({series} + {error}) as {n} -> oo"
    data: dict[str, str | list[Note]] = {
        "subject": subject,
        "formula": f"{leading}*({series})" if order else leading,
        "leading": leading,
        "error": f"{leading}/h(2)^{order}" if order else leading,
        "notes": notes,
    }
    return Wording("\nwhere ".join([claim, *map("".join, notes)]), data)


def value_sentence(at: SaddleValue, graph: Graph) -> str:
    root = f"the equation has a root r = {at.root}, not shown to be the largest"
    return f"\nand at {graph.index} = {at.index} {root}, at which the formula is {at.value}"
