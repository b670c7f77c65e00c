"""The keys `terms` and `error` of an expansion (spec/asymptotic.md, `asymptotics`)."""

from typing import NamedTuple

from ..kernel.budget import Budget
from ..kernel.stops import located, require
from ..kernel.syntax import Fields, integer
from ..numerical.balls import Ball, decimal
from ..numerical.constants import Constant
from .analysis import Analysis
from .solutions import Entry, Solution


class Term(NamedTuple):
    """A top solution at its `root`, with a ball around its constant. The statement has its u_lk with k < kept."""

    phi: Solution
    root: Constant
    constant: Ball
    kept: int

    def shown(self) -> list[Entry]:
        return [entry for entry in self.phi.support if entry.k < self.kept]

    def omitted(self) -> list[Entry]:
        return [entry for entry in self.phi.support if entry.k >= self.kept]


class Error(NamedTuple):
    """bound·|H|·x^order·log(n)^logs, for the H of this solution."""

    phi: Solution
    order: int
    logs: int
    bound: str


def read_term(fields: Fields, analysis: Analysis) -> Term:
    phi, root = analysis.named(fields)
    constant = fields.get("constant", Ball, analysis.budget)
    kept = fields.get("kept", integer, 0)
    fields.finish()
    constant.require_contains(analysis.top.constants[phi], "a constant")
    return Term(phi, root, constant, kept)


def read_terms(entries: list[Fields], analysis: Analysis) -> list[Term]:
    """Each top solution outside Z, once."""
    with located("terms"):
        terms = [read_term(entry, analysis) for entry in entries]
    require(len({term.phi for term in terms}) == len(terms), "a solution is listed twice")
    require(len(terms) == len(analysis.top.constants), "a dominant solution is left out")
    return terms


def read_error(fields: Fields, terms: list[Term], budget: Budget) -> Error:
    position = fields.get("term", integer, 0)
    order = fields.get("order", integer)
    logs = fields.get("log", integer, 0)
    bound = fields.get("bound", decimal, budget)
    fields.finish()
    require(position < len(terms), f"there is no term {position}")
    return Error(terms[position].phi, order, logs, bound)
