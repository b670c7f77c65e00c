"""The matrix of a whole route, and its part of a certificate."""

from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from flint import acb, acb_mat, ctx

from certdf import limits, progress
from certdf.algebra.decimals import BITS_PER_DIGIT, magnitude
from certdf.algebra.numbers import Formula, Number
from certdf.continuation.equation import Equation
from certdf.continuation.planning import plan
from certdf.continuation.steps import step_matrix
from certdf.continuation.summation import Request
from certdf.errors import InputError
from certdf.holonomic.theorems.encoding import Json

# The verifier's enclosure is not the engine's, so the ball that is claimed is this many bits wider.
MARGIN = 24


class Continued(NamedTuple):
    matrix: acb_mat
    route: Json
    apparent: list[Number]
    precision: int


def without_repeats(path: Sequence[Number]) -> list[Number]:
    if not path:
        raise InputError("a path needs at least one point")
    return [vertex for vertex, _ in groupby(path)]


def first_precision(equation: Equation, digits: int) -> int:
    limits.check_digits(digits)
    bits = int(digits * BITS_PER_DIGIT)
    # A second run costs more than these guard bits, which cover the conditioning of most equations.
    return bits + MARGIN + 8 + equation.order**2 + equation.degrees[-1] // 2 + min(bits // 32, 200)


def raised_precision(bits: int, missing: int | None) -> int:
    """`missing` bits more, or twice as many if the last result does not tell."""
    bits = 2 * bits if missing is None else bits + missing + 16 + bits // 32
    limits.DIGITS.check(bits // 16)
    return bits


def continue_along(equation: Equation, path: Sequence[Number], bits: int, splitting: bool | None = None) -> Continued:
    """`splitting` forces one method of summation."""
    steps, passed = plan(equation, path, bits)
    matrix, hints, loss = acb_mat(equation.order, equation.order, 1), [], 0
    for number, step in enumerate(steps, 1):
        label = f"step {number} of {len(steps)} at {bits} bits"
        progress.report(label)
        request = Request(bits + step.loss, 2 if step.centre == "middle" else 1, step.rate, label, splitting)
        factor, found = step_matrix(equation, step, request)
        with ctx.workprec(bits + 32):
            matrix = factor * matrix
        loss = max(loss, step.loss if step.centre == "middle" or step.direction else 0)
        to = None if number == len(steps) else step.end.encoded()
        hints.append({"to": to, "reach": str(step.reach), "centre": step.centre, **found})
    # The verifier evaluates the vertices at this precision too, and sin(10^400) loses as many bits as it is long.
    loss += max([0, *(vertex.height() - 64 for vertex in path if isinstance(vertex, Formula))])
    encoded = {"path": [vertex.encoded() for vertex in path], "steps": hints}
    return Continued(matrix, encoded, passed, bits + loss + 16)


def missing_bits(value: acb, unit: int) -> int | None:
    """How many bits the ball lacks for a claim with the radius 10^unit, or None if it is not finite."""
    return magnitude(value.rad()) + MARGIN - int(unit * BITS_PER_DIGIT) if value.is_finite() else None
