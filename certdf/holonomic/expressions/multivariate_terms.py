"""Terms in several integer variables, and the sequence that one of them defines (spec/multivariate.md)."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property

from certdf.algebra.ratio import Ratio
from certdf.holonomic.expressions.linear_forms import (
    Linear,
    Substitution,
    composed,
    letters_in,
    variable,
    variables_in,
)
from certdf.holonomic.expressions.nodes import Node, SequenceNode, Structure, walk

Arguments = tuple[tuple[int, Linear], ...]
"""The forms that take the place of those free variables of a body that do not stay as they are."""


class Term(Structure):
    @cached_property
    def children(self) -> tuple[Term, ...]:
        flat = (item for part in self.parts for item in (part if type(part) is tuple else (part,)))
        return tuple(item for item in flat if isinstance(item, Term))

    @cached_property
    def variables(self) -> frozenset[int]:
        """The free ones."""
        free = frozenset[int]().union(*(child.variables for child in self.children))
        if isinstance(self, Sum | Floor):
            free -= {self.variable}
        if isinstance(self, Sum | Coefficient):
            images = dict(self.arguments)
            free = frozenset[int]().union(*(images.get(inner, variable(inner)).variables for inner in free))
        forms = (part.variables for part in self.parts if isinstance(part, Linear))
        return free.union(*forms, *(variables_in(part) for part in self.parts if isinstance(part, Ratio)))

    @cached_property
    def letters(self) -> frozenset[int]:
        """The free ones."""
        own = (letters_in(part) for part in self.parts if isinstance(part, Ratio))
        free = frozenset[int]().union(*own, *(child.letters for child in self.children))
        return free - {self.letter} if isinstance(self, Coefficient) else free

    @cached_property
    def height(self) -> int:
        """How many sums and coefficients are nested in it."""
        return isinstance(self, Sum | Coefficient) + max((child.height for child in self.children), default=0)


class Polynomial(Term):
    """Its denominator has no variable."""

    value: Ratio


class Add(Term):
    terms: tuple[Term, ...]


class Negate(Term):
    operand: Term


class Multiply(Term):
    factors: tuple[Term, ...]


class Divide(Term):
    numerator: Term
    denominator: Term


class Power(Term):
    base: Term
    exponent: int


class Exponential(Term):
    base: Ratio
    index: Linear


class GammaProduct(Term):
    """`binomial` or `pochhammer` with its top, `gamma_ratio` with its start there, or one with an index alone."""

    name: str
    index: Linear
    top: Ratio | None = None


class Member(Term):
    """A term of the sequence at this position, which is defined from `first` on."""

    sequence: int
    first: int
    index: Linear


class Sum(Term):
    """The bounds that `infinite` names stand for infinity, and the body is 0 beyond them. `name` is for printing."""

    body: Term
    variable: int
    lower: Linear
    upper: Linear
    arguments: Arguments = ()
    infinite: str | None = None
    name: str | None = None

    def at(self, substitution: Substitution) -> Sum:
        arguments = _arguments(self.body.variables - {self.variable}, self.arguments, substitution)
        return Sum(self.body, self.variable, self.lower.at(substitution), self.upper.at(substitution), arguments)

    def inside(self, k: Linear) -> dict[int, Linear]:
        return {**dict(self.arguments), self.variable: k}


class Harmonic(Term):
    sum: Sum
    order: int


class Floor(Term):
    """The body with floor(index/divisor) for the variable."""

    body: Term
    variable: int
    divisor: int
    index: Linear


class Coefficient(Term):
    body: Term
    letter: int
    index: Linear
    arguments: Arguments = ()

    def at(self, substitution: Substitution) -> Coefficient:
        arguments = _arguments(self.body.variables, self.arguments, substitution)
        return replace(self, index=self.index.at(substitution), arguments=arguments)


class Derivative(Term):
    body: Term
    letter: int


def _arguments(free: frozenset[int], own: Arguments, substitution: Substitution) -> Arguments:
    images = composed(dict(own), substitution)
    return tuple((i, images[i]) for i in sorted(free) if images.get(i, variable(i)) != variable(i))


def substituted(term: Term, substitution: Substitution) -> Sum:
    """As a sum of one term, over a variable that the term does not have."""
    unused = next(i for i in range(len(term.variables) + 1) if i not in term.variables)
    return Sum(term, unused, Linear(), Linear()).at(substitution)


def variable_count(free: int, *roots: Term) -> int:
    return max([free, *(term.variable + 1 for term in walk(*roots) if isinstance(term, Sum | Floor))])


class Partial(SequenceNode):
    """The derivative of each term in a parameter."""

    sequence: Node
    parameter: Ratio

    @property
    def name(self) -> str:
        return min(self.parameter.names())


class Multivariate(SequenceNode):
    """A term in the variable 0. `scalars` are its parameters and constants, and `letters` the names of its letters."""

    term: Term
    sequences: tuple[Node, ...]
    letters: tuple[str, ...]
    scalars: tuple[Ratio, ...]
