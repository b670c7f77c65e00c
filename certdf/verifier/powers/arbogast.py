"""The claim `arbogast` (spec/powers.md, Symbolic coefficients)."""

import re
from functools import cache, partial
from math import comb, factorial, prod
from typing import NamedTuple

from flint import fmpz

from ..kernel.budget import ORDER, Budget
from ..kernel.graph import Graph
from ..kernel.statement import Theorem
from ..kernel.stops import Rejection, located, require
from ..kernel.syntax import Fields, choice, integer, typed
from . import costs

COEFFICIENT = re.compile("[1-9][0-9]*")
# What follows the letter in a factor: its index, and its exponent unless that is 1.
INDEX_AND_EXPONENT = r"([1-9][0-9]{0,8})(?:\^([2-9]|[1-9][0-9]{1,8}))?"
BELL = "n!/k!*coefficient((x1*z + x2*z^2/2! + x3*z^3/3! + ...)^k, z, n)"


class Notation(NamedTuple):
    """The letter of a form's variables, and what its statement means."""

    letter: str
    meaning: str


FORMS = {
    "ordinary": Notation("a", "A(n, k) = coefficient((a1*z + a2*z^2 + a3*z^3 + ...)^k, z, n)"),
    "partial_bell": Notation("x", f"B(n, k) = {BELL}"),
    "complete_bell": Notation("x", f"B(n) = sum({BELL}, k, 0, n)"),
    "faa_di_bruno": Notation("g", "fk is the k-th derivative of f at g(z), and gk is the k-th derivative of g at z"),
}


class Entry(NamedTuple):
    n: int
    k: int
    polynomial: str


class Factor(NamedTuple):
    """a_i^e, with its weight i·e, with e!, and with what it divides the coefficient by: e!, or e!·i!^e."""

    i: int
    e: int
    weight: int
    repeats: int
    divisor: int


def read_factor(text: str, form: str, n: int, budget: Budget) -> Factor:
    message = "a factor is malformed, or too heavy for this entry"
    match = re.fullmatch(FORMS[form].letter + INDEX_AND_EXPONENT, text)
    if match is None:
        raise Rejection(message)
    i, e = int(match[1]), int(match[2] or 1)
    weight = i * e
    require(weight <= n, message)
    costs.factor(budget, weight)
    repeats = factorial(e)
    return Factor(i, e, weight, repeats, repeats if form == "ordinary" else repeats * factorial(i) ** e)


def compositions_of(n: int, k: int) -> int:
    """The number of ways to write n as an ordered sum of k positive parts."""
    return comb(n - 1, k - 1) if n and k else int(n == k)


def check_polynomial(entry: Entry, form: str, budget: Budget) -> None:
    """A monomial is a partition of n into k parts, which k!/Π e! compositions give. The count shows none is missing."""
    n, k, polynomial = entry
    read = cache(partial(read_factor, form=form, n=n, budget=budget))
    orders = factorial(k)
    dividend = orders if form == "ordinary" else factorial(n)
    seen: set[str] = set()
    compositions = 0
    for monomial in polynomial.split(" + ") if polynomial != "0" else []:
        written = monomial.split("*")
        coefficient = written.pop(0) if COEFFICIENT.fullmatch(written[0]) else "1"
        # The fields of the factors, each as a column. The monomial 1 has no factor.
        columns = zip(*map(read, written), strict=True) if written else [(), (), (), (), ()]
        indices, exponents, weights, repeats, divisors = columns
        # Condition 1.
        require(sum(exponents) == k and sum(weights) == n, "a monomial has the wrong degree or weight")
        require(list(indices) == sorted(set(indices)), "the factors of a monomial are not in rising order")
        # Condition 2.
        spelling = "*".join(written)
        require(spelling not in seen, "a monomial is repeated")
        seen.add(spelling)
        # Condition 3. Python would not print so long an integer.
        require(coefficient == str(fmpz(dividend // prod(divisors))), "a coefficient is wrong")
        compositions += orders // prod(repeats)
    # Condition 4.
    require(compositions == compositions_of(n, k), "a monomial is missing")


def check_entry(value: object, form: str, budget: Budget) -> Entry:
    fields = Fields(value)
    entry = Entry(fields.get("n", integer, 0), fields.get("k", integer, 0), fields.get("polynomial", typed, str))
    fields.finish()
    budget.check(ORDER, max(entry.n, entry.k))
    costs.entry(budget, entry.n, entry.polynomial)
    with located(f"entry ({entry.n}, {entry.k})"):
        check_polynomial(entry, form, budget)
    return entry


def whole_row(entries: list[Entry]) -> int:
    """The n for which they are (n, 1), …, (n, n), or (0, 0) alone. For n ≥ 1, B(n, 0) is 0."""
    n = entries[0].n
    row = [(n, k) for k in range(1, n + 1)] if n else [(0, 0)]
    require([(entry.n, entry.k) for entry in entries] == row, "this is no whole row")
    return n


def claim_text(form: str, entries: list[Entry]) -> str:
    match form:
        case "complete_bell":
            return f"B({whole_row(entries)}) = " + " + ".join(entry.polynomial for entry in entries)
        case "faa_di_bruno":
            terms = " + ".join(f"f{entry.k}*({entry.polynomial})" for entry in entries)
            return f"diff(f(g(z)), z, {whole_row(entries)}) = {terms}"
    name = "A" if form == "ordinary" else "B"
    return "; ".join(f"{name}({n}, {k}) = {polynomial}" for n, k, polynomial in entries)


def check_arbogast(graph: Graph, fields: Fields) -> Theorem:
    """Each polynomial is A(n, k) or B(n, k), by the multinomial theorem (spec/powers.md, Symbolic coefficients).

    A whole row of the B(n, k) gives the complete Bell polynomial, and by Taylor's formula the derivative of f(g).
    """
    form = fields.get("form", choice, FORMS)
    entries = fields.each("entries", check_entry, form, graph.budget, least=1)
    statement = f"{claim_text(form, entries)}\nwhere {FORMS[form].meaning}"
    method = "multinomial coefficients compared and counted"
    return Theorem("proved", statement, method, fields.as_written("form", "entries"))
