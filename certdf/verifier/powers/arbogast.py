"""The claim `arbogast` (spec/powers.md, Symbolic coefficients)."""

import re
from functools import cache
from math import comb, factorial, prod

from flint import fmpz

from ..kernel.budget import ORDER, WORK, Budget
from ..kernel.graph import Graph
from ..kernel.statement import Theorem
from ..kernel.stops import located, require
from ..kernel.syntax import Fields, choice, integer, typed

BELL = "n!/k!*coefficient((x1*z + x2*z^2/2! + x3*z^3/3! + ...)^k, z, n)"
# For each form: the letter of its variables, and what its statement means.
FORMS = {
    "ordinary": ("a", "A(n, k) = coefficient((a1*z + a2*z^2 + a3*z^3 + ...)^k, z, n)"),
    "partial_bell": ("x", f"B(n, k) = {BELL}"),
    "complete_bell": ("x", f"B(n) = sum({BELL}, k, 0, n)"),
    "faa_di_bruno": ("g", "fk is the k-th derivative of f at g(z), and gk is the k-th derivative of g at z"),
}


def check_entry(value: object, form: str, budget: Budget) -> tuple[int, int, str]:
    """Each monomial has the coefficient of the multinomial theorem, and a count shows that none is missing."""
    fields = Fields(value)
    n, k, text = fields.get("n", integer, 0), fields.get("k", integer, 0), fields.get("polynomial", typed, str)
    fields.finish()
    budget.check(ORDER, max(n, k))
    budget.spend(WORK, 100 * len(text) + (1 + text.count(" + ")) * (1000 + n**2 // 32))

    @cache
    def read(factor: str) -> tuple[int, int, int, int, int]:
        """For the factor xi^e: i, e, its weight i·e, e!, and the divisor that the form adds."""
        match = re.fullmatch(FORMS[form][0] + r"([1-9][0-9]{0,8})(?:\^([2-9]|[1-9][0-9]{1,8}))?", factor)
        i, e = (int(match[1]), int(match[2] or 1)) if match else (0, 0)
        require(0 < i * e <= n, "a factor is malformed, or too heavy for this entry")
        budget.spend(WORK, (i * e) ** 2 // 16)
        return i, e, i * e, factorial(e), 1 if form == "ordinary" else factorial(i) ** e

    seen, compositions, orders = set(), 0, factorial(k)
    total = orders if form == "ordinary" else factorial(n)
    with located(f"entry ({n}, {k})"):
        for term in text.split(" + ") if text != "0" else []:
            factors = term.split("*")
            coefficient = factors.pop(0) if re.fullmatch("[1-9][0-9]*", factors[0]) else "1"
            indices, exponents, weights, repeats, divisors = list(zip(*map(read, factors), strict=True)) or [()] * 5
            require(sum(exponents) == k and sum(weights) == n, "a monomial has the wrong degree or weight")
            require(list(indices) == sorted(set(indices)), "the factors of a monomial are not in rising order")
            require((monomial := "*".join(factors)) not in seen, "a monomial is repeated")
            require(coefficient == str(fmpz(total // prod(repeats + divisors))), "a coefficient is wrong")
            seen.add(monomial)
            compositions += orders // prod(repeats)
        require(compositions == (comb(n - 1, k - 1) if n and k else int(n == k)), "a monomial is missing")
    return n, k, text


def check_arbogast(graph: Graph, fields: Fields) -> Theorem:
    form = fields.get("form", choice, FORMS)
    entries = fields.each("entries", check_entry, form, graph.budget, least=1)
    if form in ("ordinary", "partial_bell"):
        claim = "; ".join(f"{'A' if form == 'ordinary' else 'B'}({n}, {k}) = {text}" for n, k, text in entries)
    else:
        n = entries[0][0]
        require([entry[:2] for entry in entries] == [(n, k) for k in range(min(n, 1), n + 1)], "this is no whole row")
        terms = " + ".join(text if form == "complete_bell" else f"f{k}*({text})" for _, k, text in entries)
        claim = f"B({n}) = {terms}" if form == "complete_bell" else f"diff(f(g(z)), z, {n}) = {terms}"
    method = "multinomial coefficients compared and counted"
    return Theorem("proved", f"{claim}\nwhere {FORMS[form][1]}", method, fields.as_written("form", "entries"))
