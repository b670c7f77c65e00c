"""The claim `comparison` (spec/asymptotic.md, Claims)."""

from functools import reduce

from flint import ctx

from ..kernel.budget import Budget
from ..kernel.graph import Graph
from ..kernel.statement import Text, Theorem
from ..kernel.stops import Rejection, require
from ..kernel.syntax import Fields, typed
from ..numerical.balls import pay
from ..real_form.restatement import RealForms
from ..real_form.solution_sources import SolutionSources
from .analysis import Analysis
from .comparison_text import confirmation, refutation, total
from .monomials import ZERO, Monomial, claimed_term, monomials_of
from .number_fields import Comparer
from .number_names import NumberNames


def smallest(monomials: list[Monomial], comparer: Comparer) -> Monomial:
    return reduce(lambda a, b: b if a.at_least(b, comparer) else a, monomials)


def confirm(formula: list[Monomial], monomials: list[Monomial], analysis: Analysis) -> Monomial:
    """Require that the formula holds, and return a term of the smallest size."""
    comparer, matched = analysis.comparer, dict[Monomial, Monomial]()
    for position, term in enumerate(formula):
        alike = [m for m in monomials if m not in matched and term.admits(m, comparer)]
        require(alike, f"term {position} of the formula is not a monomial of the sequence")
        fitting = [m for m in alike if term.coefficient.admits(m.coefficient, comparer)]
        require(fitting, f"the constant of term {position} is not within its tolerance")
        matched[fitting[0]] = term
    last = smallest(list(matched), comparer)
    require(last.exponent.real() > analysis.floor, "the error is not smaller than the formula's last term")
    require(all(m in matched or not m.at_least(last, comparer) for m in monomials), "the formula leaves out a term")
    if any(term.factorial for term in formula):
        require(all(last.at_least(m, comparer) for m in matched), "a formula with a factorial has terms of two sizes")
    leading = [m for m in matched if all(m.at_least(other, comparer) for other in matched)]
    require(any(m.coefficient.differs(ZERO) for m in leading), "no leading constant is shown to differ from 0")
    return matched[last]


def refute(formula: list[Monomial], monomials: list[Monomial], analysis: Analysis) -> Monomial:
    """Require that the formula is false, and return a monomial of the sequence down to which that shows."""

    def unaffected(m: Monomial) -> bool:
        """Whether it is larger than what was lost in replacing each factorial by its equivalent."""
        return all(m.exponent.real() > term.exponent.real() - 1 for term in formula if term.factorial)

    comparer = analysis.comparer
    present = [m for m in monomials if m.exponent.real() > analysis.floor and m.coefficient.differs(ZERO)]
    require(present, "no constant of the sequence is shown to differ from 0")
    alone = [term for term in formula if all(other is term or term.apart(other) for other in formula)]
    # Such a term cannot cancel within the formula, so the two sides would have the same level.
    lasting = [term for term in alone if term.coefficient.differs(ZERO) and unaffected(term)]
    require(lasting, "the terms of the formula may cancel")
    for term in (term for term in lasting if term.exponent.real() > analysis.floor):
        if all(term.apart(m) or term.coefficient.differs(m.coefficient) for m in monomials):
            first = reduce(lambda a, b: a if a.at_least(b, comparer) else b, present)
            return smallest([first] + [m for m in present if not term.apart(m)], comparer)
    for m in present:
        if unaffected(m) and all(map(m.apart, formula)) and any(m.at_least(term, comparer) for term in formula):
            return m
    raise Rejection("the formula is not shown to disagree with the sequence")


def own_expansion(subject: Text, monomials: list[Monomial], last: Monomial, analysis: Analysis) -> str:
    """The terms of the sequence down to `last`, with the verifier's own balls."""
    printer, n = analysis.reader.printer, analysis.graph.index
    terms = total([m for m in monomials if m.at_least(last, analysis.comparer)], printer)
    note = "where each x +/- t stands for some number within t of x, and the error has the numbers of one of the terms"
    return f"\nand in fact {subject} = {terms} + o(abs({last.text(printer)})) as {n} -> oo\n{note}"


def check_comparison(graph: Graph, fields: Fields) -> Theorem:
    require({"abs", "o"}.isdisjoint(graph.names), "the statement needs the names abs and o")
    data = fields.as_written("holds", "formula", "truth")
    analysis, holds = fields.get("analysis", Analysis, graph), fields.get("holds", typed, bool)
    printer, names = analysis.reader.printer, NumberNames(analysis.reader.printer)
    subject = printer.expression(analysis.node)
    with ctx.workprec(analysis.precision):
        formula = fields.each("formula", claimed_term, analysis.reader, names, least=1)
        monomials = monomials_of(analysis)
        size = sum(analysis.q + len(term.stretch) for term in formula)
        pay(analysis.budget, 200 * size * (len(formula) + len(monomials)), ctx.prec, ctx.prec)
        if holds:
            last = confirm(formula, monomials, analysis)
            claim = f"{subject} = {total(formula, printer)} + o(abs({last.text(printer)})) as {graph.index} -> oo"
            verdict, statement, digits = confirmation(printer.statement(claim), formula, names, is_tied=True)
        else:
            last = refute(formula, monomials, analysis)
            verdict, claim = refutation(subject, formula, names, Comparer(Budget(analysis.budget.effort)))
            statement, digits = printer.statement(claim) + names.lines(), None
        forms = RealForms(SolutionSources(analysis), analysis.reader, analysis.comparer, subject)
        truth = fields.if_present("truth", forms.truth)
        if truth:
            statement += truth + forms.notes()
        elif not holds:
            statement += own_expansion(subject, monomials, last, analysis)
    return Theorem(verdict, statement, analysis.method(), {**data, "subject": str(subject), "digits": digits})
