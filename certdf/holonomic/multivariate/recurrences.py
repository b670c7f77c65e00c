"""The recurrence of a term in one variable, with its proof."""

from collections.abc import Iterator
from itertools import count

from certdf.algebra.linear import Vector, first_relation
from certdf.algebra.ratio import ZERO, Ratio, T, trimmed
from certdf.holonomic.expressions import multivariate_terms as terms
from certdf.holonomic.expressions.linear_forms import Linear, translation, variable, variable_name
from certdf.holonomic.expressions.multivariate_terms import Term
from certdf.holonomic.multivariate.conditions import Classes
from certdf.holonomic.multivariate.induction import CUTS, ORDER, Goal, Prover
from certdf.holonomic.multivariate.lemmas import Recurrence
from certdf.holonomic.multivariate.regions import Cone, Region
from certdf.holonomic.multivariate.telescoping import Cuts, NewCut, Normaliser

_N = variable(0)


def recurrence_of(term: Term, defined_from: int, prover: Prover) -> Recurrence:
    cuts: Cuts = {}
    period, readers = 1, list[Normaliser]()
    for attempt in count():
        CUTS.check(attempt)
        readers = [Normaliser(prover.library, Cone.of([_N]), 1, cuts) for _ in range(period)]
        try:
            found = first_relation(_rows(term, readers)) or ()
            break
        except NewCut:
            continue
        except Classes as classes:
            period, cuts = period * classes.modulus, {}
            ORDER.check(period)
    start = max([defined_from, *(-form.offset * period for reader in readers for form in reader.conditions.forms)])
    summands = (
        terms.Multiply((terms.Polynomial(p), terms.substituted(term, translation({0: period}, i))))
        for i, p in enumerate(found)
    )
    proof = prover.prove(Goal(terms.Add(tuple(summands)), {}, Region([_N.minus(start)])))
    operator = [ZERO] * (period * (len(found) - 1) + 1)
    operator[::period] = [trimmed(p.substitute(T, variable_name(0))) for p in found]
    return Recurrence(tuple(operator), start, proof)


def _rows(term: Term, readers: list[Normaliser]) -> Iterator[Vector]:
    """The term at n + i*period, on all residue classes of n at once."""
    period, n = len(readers), Ratio.symbol(variable_name(0))
    for i in count():
        ORDER.check(i)
        row = {}
        for residue, reader in enumerate(readers):
            form = reader.read(term, {0: Linear(residue + i * period, (period,))})
            for monomial, weight in form.items():
                row[residue, monomial] = (
                    weight.substitute((n - residue) / period, variable_name(0)) if period > 1 else weight
                )
        yield row
