"""The claim `transition` (spec/numerical.md, Claims)."""

from math import factorial
from typing import Any

from flint import ctx

from ..kernel.graph import Graph
from ..kernel.statement import Text, Theorem, add, call, divide, monomial, multiply, negate, power
from ..kernel.stops import require
from ..kernel.syntax import Fields, integer, typed
from .balls import Ball, working_precision
from .constants import Constant, Constants
from .local_bases import Class, Structure, monomials
from .routes import Route, read_obstacles


def read_basis(
    value: Any, constants: Constants, structure: Structure, point: Constant, classes: list[Class]
) -> tuple[list[int], list[str]]:
    """The place of each listed monomial among the verifier's own, and the spelling of the list."""
    known, texts = monomials(classes), []
    places: list[int] = []
    require(len(typed(value, list)) == len(known), "the number of monomials is not the order")
    opposite = constants.gaussian(*[-part for part in point.parts]).text if point.parts else negate(point.text)
    base = constants.printer.z if opposite.string == "0" else add([constants.printer.z, opposite])
    for fields in map(Fields, value):
        exponent, k = fields.get("exponent", constants.read), fields.get("log", integer, 0)
        fields.finish()
        listed = structure.exponent(exponent), k
        require(listed in known, f"entry {len(places)} is not a monomial of the point")
        require(known.index(listed) not in places, f"entry {len(places)} is repeated")
        places.append(known.index(listed))
        leading = Text("1") if exponent.text.string == "0" else power(base, exponent.text)
        texts.append(divide(multiply(leading, monomial(call("log", base), k)), Text(str(factorial(k)))))
    return places, list(map(str, texts))


def check_transition(graph: Graph, fields: Fields) -> Theorem:
    budget, constants = graph.budget, Constants(graph)
    operator = fields.get("operator", graph.operator, "series")
    with ctx.workprec(working_precision(fields, budget)):
        structure = Structure(operator, constants.table)
        route = fields.get("route", Route, constants, structure, read_obstacles(fields, constants, structure))
        start, end = route.path[0], route.path[-1]
        columns, start_basis = fields.get("start_basis", read_basis, constants, structure, start, route.start_classes)
        rows, end_basis = fields.get("end_basis", read_basis, constants, structure, end, route.end_classes)
        balls = fields.each("matrix", lambda row: [Ball(item, budget) for item in typed(row, list)])
        require(list(map(len, balls)) == [len(rows)] * len(rows), "the matrix is not square of the operator's order")
        matrix = route.matrix()
        for i, row in enumerate(rows):
            for j, column in enumerate(columns):
                balls[i][j].require_contains(matrix[row, column], f"the entry in row {i} and column {j}")

    terms = [(p, monomial(Text(f"D{graph.variable}"), i)) for i, p in enumerate(operator)]
    subject = constants.printer.linear(terms[::-1])
    lines = [
        f"the transition matrix of {subject} along {route} lies in",
        *[f"  [{', '.join(map(str, row))}]" for row in balls],
        f"where the columns are the solutions at {start.text} with the monomials {', '.join(start_basis)}",
        f"where the rows are the coefficients of their continuations at {end.text}"
        f" on the monomials {', '.join(end_basis)}",
        "where each of those solutions has coefficient 1 on its own monomial and 0 on the others",
        "where powers and logarithms are principal, with arg in (-Pi, Pi], on the first and the last segment",
        "where +/- bounds the error of the real and of the imaginary part",
    ]
    data = {
        "subject": subject.string,
        "path": route.texts(),
        "start_monomials": start_basis,
        "end_monomials": end_basis,
        "matrix": [[ball.data() for ball in row] for row in balls],
    }
    return Theorem("proved", "\n".join(lines), route.method(), data)
