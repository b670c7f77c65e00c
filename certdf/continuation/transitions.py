"""Certified transition matrices."""

from collections.abc import Sequence

from flint import acb, arb

from certdf.algebra.constants import parameters_in
from certdf.algebra.decimals import claimed_ball, decade
from certdf.algebra.numbers import Number
from certdf.algebra.operators import Operator
from certdf.continuation import route_matrices
from certdf.continuation.equation import Equation
from certdf.continuation.local_basis import LocalBasis
from certdf.holonomic.closure.workspace import Workspace
from certdf.holonomic.expressions.text import Names
from certdf.holonomic.theorems.encoding import Encoder, Json


def certify_transition(
    equation: Equation, operator: Operator, variable: str, path: Sequence[Number], digits: int
) -> Json:
    """Each entry gets `digits` digits: relative above 1, and absolute below."""
    path = route_matrices.without_repeats([equation.respelled(vertex) for vertex in path])
    start, end = equation.basis(path[0]), equation.basis(path[-1])
    bits = route_matrices.first_precision(equation, digits)
    while True:
        continued = route_matrices.continue_along(equation, path, bits)
        entries = [(entry, _unit(entry, digits)) for entry in continued.matrix.entries()]
        missing = [route_matrices.missing_bits(entry, unit) for entry, unit in entries]
        worst = None if None in missing else max(filter(None, missing), default=0)
        if worst is not None and worst <= 0:
            break
        bits = route_matrices.raised_precision(bits, worst and min(worst, 4 * bits))
    balls, size = [claimed_ball(entry, unit) for entry, unit in entries], equation.order
    claim = {
        "kind": "transition",
        "operator": [coefficient.text(variable) for coefficient in operator],
        **equation.hints([path[0], path[-1]], continued.apparent),
        "precision": continued.precision,
        "route": continued.route,
        "start_basis": _encoded(start),
        "end_basis": _encoded(end),
        "matrix": [balls[row * size : (row + 1) * size] for row in range(size)],
    }
    data = Encoder(Workspace(Names("k" if variable == "n" else "n", variable))).certificate(claim)
    return {**data, "parameters": sorted({*data["parameters"], *parameters_in(*operator)})}


def _unit(entry: acb, digits: int) -> int:
    size = entry.real.abs_lower().max(entry.imag.abs_lower())
    return (decade(size) if size > arb(10) else 0) - digits


def _encoded(basis: LocalBasis) -> list[Json]:
    return [{"exponent": monomial.exponent.encoded(), "log": monomial.log} for monomial in basis.monomials]
