"""The claim `singular_expansion` (spec/closed-forms.md, Claims)."""

from flint import acb, ctx

from ..asymptotic.growth_text import product, raised
from ..asymptotic.number_fields import Comparer
from ..kernel.graph import Graph
from ..kernel.statement import Printer, Text, Theorem, add, call, multiply, power
from ..kernel.stops import require
from ..kernel.syntax import Fields
from ..numerical.balls import Ball
from ..numerical.constants import Constants, rational
from ..real_form.point_sources import PointSources
from ..real_form.restatement import RealForms
from .circles import Circles
from .singular_points import Singularities
from .transfer import Size


def size_text(printer: Printer, size: Size) -> Text:
    n = Text(printer.graph.index)
    return multiply(raised(n, printer.quotient(size[0])), raised(call("log", n), printer.quotient(size[1])))


def real_forms(analysis: Singularities, circles: Circles, graph: Graph) -> RealForms:
    return RealForms(PointSources(analysis, circles), Constants(graph), Comparer(analysis.budget), analysis.subject())


def restate(fields: Fields, analysis: Singularities, graph: Graph) -> str:
    forms = real_forms(analysis, Circles(analysis.points, analysis.budget), graph)
    lines = [fields.if_present("form", forms.bounded), fields.if_present("leading", forms.leading)]
    return "".join(line for line in lines if line) + forms.notes()


def check_singular_expansion(graph: Graph, fields: Fields) -> Theorem:
    def read_size(entry: Fields) -> Size:
        size = entry.get("exponent", rational, budget), entry.get("log", rational, budget)
        entry.finish()
        return size

    data = fields.as_written("shares", "form", "leading")
    analysis, budget = fields.get("analysis", Singularities, graph), graph.budget
    printer, n, shares = analysis.printer, Text(graph.index), fields.each("shares", Fields)
    names = [Text(f"w{j + 1}") for j in range(len(shares))]
    require(len(shares) == len(analysis.points), "the shares are not one for each point")
    require({"abs", *map(str, names)}.isdisjoint(graph.names), "the statement needs the names abs, w1, w2, ...")
    terms, errors, rates = [], [], ""
    with ctx.workprec(analysis.precision):
        for point, share, w in zip(analysis.points, shares, names, strict=True):
            rate, stated = share.get("rate", Ball, budget), set()
            error = share.optional("error", lambda value: read_size(Fields(value)))
            rate.require_contains(point.rate, "a rate")
            require(point.error is None or error and error >= point.error, "the error is smaller than the one proved")
            for entry in share.each("terms", Fields):
                constant, size = entry.get("constant", Ball, budget), read_size(entry)
                require(size not in stated and (not error or size > error), "a term is repeated or below the error")
                constant.require_contains(point.monomials.get(size, acb(0)), "a constant")
                stated.add(size)
                terms.append(product(Text(f"({constant})"), power(w, n), size_text(printer, size)))
            share.finish()
            require(all(size in stated or error and size <= error for size in point.monomials), "a term is left out")
            errors += [call("O", multiply(power(call("abs", w), n), size_text(printer, error)))] if error else []
            rates += f"\nwhere {w} = {rate}"
        restated = restate(fields, analysis, graph) if "form" in data or "leading" in data else ""
    errors += [] if analysis.is_branched else [call("O", power(printer.quotient(1 / analysis.radius), n))]
    right = multiply(Text(f"{n}!" if analysis.egf else "1"), add(terms + errors))
    choice = "\nwhere x +/- t stands for a constant whose real and imaginary parts are within t of those of x"
    statement = f"{analysis.subject()} = {right} as {n} -> oo{rates}{choice}{restated}"
    return Theorem("proved", statement, analysis.method(), {**data, "subject": str(analysis.subject())})
