"""Lemmas and proofs as the certificate has them (spec/multivariate.md, Lemmas and Proofs)."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import NamedTuple

from certdf.algebra.operators import Operator
from certdf.algebra.ratio import ONE, Ratio
from certdf.holonomic.expressions import multivariate_terms as terms
from certdf.holonomic.expressions.linear_forms import Linear, Substitution, variable, variable_name
from certdf.holonomic.expressions.multivariate_terms import Term

PLUS, MINUS = terms.Polynomial(ONE), terms.Polynomial(-ONE)

Item = tuple[Term, Term]
"""A weight and a term."""


@dataclass(frozen=True, eq=False)
class Lemma:
    """The items add up to 0 on the region. `keys` are those of its rule, with terms, forms and uses as objects."""

    rule: str
    items: list[Item]
    region: tuple[Linear, ...]
    keys: dict[str, object]


class Use(NamedTuple):
    lemma: Lemma
    item: int
    at: Substitution


class Proof(NamedTuple):
    """None in its place is the proof for an empty region."""

    rule: str
    keys: dict[str, object]


class Recurrence(NamedTuple):
    """Of a term in one variable."""

    operator: Operator
    start: int
    proof: Proof | None


class Recurrent(NamedTuple):
    """The recurrence of a sequence, from `start` on or else at all integers."""

    operator: Operator
    start: int | None


def recurrence(member: terms.Member, known: Recurrent) -> Lemma:
    x = variable(0)
    weights = (terms.Polynomial(p.substitute(Ratio.symbol(variable_name(0)))) for p in known.operator)
    items: list[Item] = [(weight, replace(member, index=x.plus(i))) for i, weight in enumerate(weights)]
    region = () if known.start is None else (x.minus(known.start),)
    return Lemma("recurrence", items, region, {"sequence": member.sequence, "from": known.start})


def cut(whole: terms.Sum, at: Linear) -> Lemma:
    """Its items are the whole, the part below `at`, and the part from there on."""
    items: list[Item] = [(MINUS, whole), (PLUS, replace(whole, upper=at.minus(1))), (PLUS, replace(whole, lower=at))]
    return Lemma("cut", items, (at.minus(whole.lower), whole.upper.minus(at).plus(1)), {"sum": whole, "at": at})


def towards(atom: terms.Sum, lower: Linear, upper: Linear) -> Use:
    """Rewrite a sum by one with a bound more in common with a range that differs by constants."""
    if lower.offset > atom.lower.offset:
        return Use(cut(atom, lower), 0, {})
    if upper.offset < atom.upper.offset:
        return Use(cut(atom, upper.plus(1)), 0, {})
    if lower != atom.lower:
        return Use(cut(replace(atom, lower=lower), atom.lower), 2, {})
    return Use(cut(replace(atom, upper=upper), atom.upper.plus(1)), 1, {})


def telescoping(
    sums: list[Item], position: int, certificate: Term, region: tuple[Linear, ...], uses: list[Use]
) -> Lemma:
    """Its items are the sums, the certificate after the range, and the certificate at its start."""
    first = sums[0][1]
    if not isinstance(first, terms.Sum):
        raise TypeError(first)
    after, before = (terms.substituted(certificate, {position: end}) for end in (first.upper.plus(1), first.lower))
    keys = {"items": sums, "variable": position, "certificate": certificate, "region": region, "uses": uses}
    length = first.upper.minus(first.lower).plus(1)
    return Lemma("telescoping", [*sums, (MINUS, after), (PLUS, before)], (*region, length), keys)


def consequence(items: list[Item], region: tuple[Linear, ...], uses: list[Use]) -> Lemma:
    return Lemma("consequence", items, region, {"items": items, "region": region, "uses": uses})


def residue(items: list[Item], letter: int, certificate: Term, region: tuple[Linear, ...], uses: list[Use]) -> Lemma:
    keys = {"items": items, "letter": letter, "certificate": certificate, "region": region, "uses": uses}
    return Lemma("residue", items, region, keys)
