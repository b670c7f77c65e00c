"""Translate a tree to a term. What depends on the variables through one linear form is read as an ordinary sequence."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from certdf import limits
from certdf.algebra import constants
from certdf.algebra.ratio import ONE, Ratio
from certdf.errors import InputError, Undecided
from certdf.holonomic.expressions import multivariate_terms as terms
from certdf.holonomic.expressions import nodes
from certdf.holonomic.expressions.linear_forms import (
    Linear,
    as_linear,
    letter_name,
    letters_in,
    linear_parts,
    variable,
    variable_name,
)
from certdf.holonomic.expressions.multivariate_terms import Term
from certdf.holonomic.multivariate.regions import Region
from certdf.holonomic.unrolling.terms import Terms
from certdf.language.calls import unreserved_call
from certdf.language.diagnostics import undecided_at, with_place
from certdf.language.traversal import bound_variable, free_names, literal, multiplied, substitute
from certdf.language.tree import Add, Call, Divide, Expression, Multiply, Name, Negate, Power
from certdf.language.vocabulary import CONSTANTS
from certdf.translation import rewritings
from certdf.translation.multivariate import as_sums, members, shapes
from certdf.translation.multivariate.convolutions import least_power
from certdf.translation.multivariate.tails import finite_range
from certdf.translation.scope import Scope, located
from certdf.translation.subexpressions import constant, constant_power, integer

VARIABLES = limits.Limit("the number of integer variables and letters in scope", 8)
_INFINITY = Name("oo")
_NOT_RATIONAL = "with an index in it, a coefficient is taken only of a rational function times one fixed series"


@dataclass
class Shared:
    """What the terms of one node or claim have in common."""

    sequences: list[nodes.Node] = field(default_factory=list)
    letters: list[str] = field(default_factory=list)
    # Whether a term is what was typed only on the region that it was read for.
    needs_region: bool = False

    def whole(self, term: Term) -> terms.Multivariate:
        values = (part for each in nodes.walk(term) for part in each.parts if isinstance(part, Ratio))
        names = {name for value in values for name in (*value.names(), *constants.spelling_of(value).names())}
        scalars = tuple(Ratio.symbol(name) for name in sorted(names) if not name.startswith(("_i", "_l")))
        return terms.Multivariate(term, tuple(self.sequences), tuple(self.letters), scalars)


@dataclass(frozen=True)
class TermReader:
    """`variables` and `letters` give each name in scope its position. The `count` variables range over `region`."""

    scope: Scope
    shared: Shared
    variables: Mapping[str, int]
    count: int
    region: Region
    letters: Mapping[str, int] = field(default_factory=dict)
    in_infinite_sum: bool = False
    root: Call | None = None  # the call that the usual reading has refused

    @property
    def _constants(self) -> Scope:
        scope = self.scope.inner("sequence", None)
        return replace(scope, outer=scope.outer.union(self.variables, self.letters))

    def _varies(self, tree: Expression) -> bool:
        return not free_names(tree).isdisjoint([*self.variables, *self.letters])

    def _with_variable(self, name: str, *bounds: Linear) -> TermReader:
        VARIABLES.check(self.count + 1 + len(self.letters))
        variables, letters = {**self.variables, name: self.count}, {x: i for x, i in self.letters.items() if x != name}
        return replace(
            self, variables=variables, letters=letters, count=self.count + 1, region=self.region.where(*bounds)
        )

    def polynomial(self, tree: Expression) -> Ratio | None:
        if not shapes.is_polynomial(tree, self.variables, self.letters):
            return None
        symbols = {name: Name(variable_name(i)) for name, i in self.variables.items()}
        symbols |= {name: Name(letter_name(i)) for name, i in self.letters.items()}
        return constant(substitute(tree, symbols), self._constants, "this")

    def linear(self, tree: Expression, role: str) -> Linear:
        value = self.polynomial(tree)
        if value is None or (form := as_linear(value)) is None:
            if others := sorted(free_names(tree) - {*self.variables, *self.letters, *CONSTANTS}):
                raise undecided_at(
                    tree, f"{role} must be an integer, and only `prove` takes {others[0]} as a further integer variable"
                )
            raise undecided_at(tree, f"{role} must be linear in the integer variables, with integer coefficients")
        with located(tree):
            limits.check_index(form.offset)
            limits.SHIFT.check(max(map(abs, form.slopes), default=0))
        return form

    def term(self, tree: Expression) -> Term:
        is_product = isinstance(tree, Multiply | Negate | Divide | Power) and self._varies(tree)
        if not is_product and (value := self.polynomial(tree)) is not None:
            return terms.Polynomial(value)
        return self.construct(tree)

    def construct(self, tree: Expression) -> Term:
        match tree:
            case Add():
                return terms.Add(tuple(map(self.term, tree.terms)))
            case Negate():
                return terms.Negate(self.term(tree.operand))
            case Multiply():
                return terms.Multiply(tuple(map(self.term, tree.factors)))
            case Divide():
                return self._quotient(self.term(tree.numerator), tree.denominator)
            case Power() if not self._varies(tree.exponent):
                return self._power(tree)
        if rounding := next(shapes.roundings(tree, self.variables), None):
            return self._floor(tree, rounding)
        if isinstance(tree, Power):
            return self._exponential(tree)
        return (self._call(tree) if isinstance(tree, Call) else None) or self._member(tree)

    def _quotient(self, numerator: Term, tree: Expression) -> Term:
        if rounding := next(shapes.roundings(tree, self.variables), None):  # a divisor cannot bind a variable
            return self._floor(tree, rounding, numerator)
        denominator = self.term(tree)
        if denominator == terms.Polynomial(ONE * 0):
            raise InputError("division by zero")
        if not _is_invertible(denominator):
            return terms.Multiply((numerator, self._member(Divide(literal(1), tree, span=tree.span))))
        if not self.in_infinite_sum:
            return terms.Divide(numerator, denominator)
        factors = denominator.factors if isinstance(denominator, terms.Multiply) else (denominator,)
        inverses = [_reciprocal_factorial(factor) for factor in factors]
        kept = [numerator] * (numerator != terms.Polynomial(ONE))
        above = terms.Multiply((*kept, *filter(None, inverses))) if any(inverses) else numerator
        below = tuple(factor for factor, inverse in zip(factors, inverses, strict=True) if inverse is None)
        return terms.Divide(above, below[0] if len(below) == 1 else terms.Multiply(below)) if below else above

    def _power(self, tree: Power) -> Term:
        exponent = constant(tree.exponent, self._constants, "this exponent").integer()
        if exponent is None:
            return self._member(tree)
        with located(tree):
            limits.DEGREE.check(exponent)
        base = self.term(tree.base)
        if exponent < 0 and (self.in_infinite_sum or not _is_invertible(base)):
            return self._quotient(terms.Polynomial(ONE), Power(tree.base, literal(-exponent), span=tree.span))
        return terms.Power(base, exponent)

    def _exponential(self, tree: Power) -> Term:
        is_fixed = free_names(tree.base).isdisjoint(self.variables)
        base, exponent = self.polynomial(tree.base) if is_fixed else None, self.polynomial(tree.exponent)
        parts = None if exponent is None or letters_in(exponent) else linear_parts(exponent)
        if not base or exponent is None or parts is None:
            return self._member(tree)
        if as_linear(exponent) is not None:
            return terms.Exponential(base, self.linear(tree.exponent, "this exponent"))
        if letters_in(base):
            raise shapes.NotRational(with_place(tree, _NOT_RATIONAL))
        rewritings.note(tree, "a product of powers with one variable each")
        powers = (terms.Exponential(constant_power(base, c, tree), variable(i)) for i, c in enumerate(parts[0]) if c)
        return terms.Multiply((*[terms.Polynomial(constant_power(base, parts[1], tree))] * bool(parts[1]), *powers))

    def _floor(self, tree: Expression, rounding: Call, numerator: Term | None = None) -> Term:
        value = self.polynomial(rounding.arguments[0]) if len(rounding.arguments) == 1 else None
        divisor = value and value.denominator.integer()
        if not value or not divisor or (index := as_linear(value * divisor)) is None:
            raise undecided_at(
                rounding, f"{rounding.name} is read here only of a linear form with rational coefficients"
            )
        if rounding.name == "ceiling":
            rewritings.note(rounding, "a floor")
            index = index.plus(divisor - 1)
        name, rest = f"_floor{self.count}", index.plus(variable(self.count), -divisor)
        inner, body = (
            self._with_variable(name, rest, rest.minus(divisor).opposite),
            shapes.with_name(tree, rounding, name),
        )
        found = inner.term(body) if numerator is None else inner._quotient(numerator, body)
        return terms.Floor(found, self.count, divisor, index)

    def _call(self, call: Call) -> Term | None:
        """None for one that has no term of its own."""
        name, arguments = call.name, call.arguments
        if name in self.scope.names:
            return None
        if name not in _NATIVE:
            return self._as_sum(unreserved_call(call))
        if name == "sum":
            return self._sum(call)
        if name == "coefficient":
            return self._coefficient(call)
        if name == "harmonic":
            order = integer(arguments[1], self._constants, "the order of harmonic") if arguments[1:] else 1
            summand = terms.Power(terms.Polynomial(variable(self.count).ratio()), -order)
            last = self.linear(arguments[0], "the index of harmonic")
            return terms.Harmonic(terms.Sum(summand, self.count, Linear(1), last), order)
        if name in ("Gamma", "factorial"):
            return self._gamma(call)
        if name == "catalan":
            return terms.GammaProduct(name, self.linear(arguments[0], "the index of catalan"))
        top = self.polynomial(arguments[0])
        if top is None or letters_in(top):
            raise undecided_at(arguments[0], f"the first argument of {name} must be a polynomial in the indices")
        return terms.GammaProduct(name, self.linear(arguments[1], f"the second argument of {name}"), top)

    def _as_sum(self, call: Call) -> Term | None:
        def is_natural(tree: Expression) -> bool:
            value = self.polynomial(tree)
            return value is not None and (form := as_linear(value)) is not None and self.region.implies(form)

        if call.name == "hypergeom" and len(free_names(call).intersection(self.variables)) > 1:
            found = as_sums.terminating(call, is_natural)
        else:
            found = as_sums.family(call, self.variables) if call.arguments and is_natural(call.arguments[0]) else None
        if found is None:
            return None
        self.shared.needs_region = True
        rewritings.note(call, "its finite sum")
        return self.construct(found)

    def _gamma(self, call: Call) -> Term | None:
        if (value := self.polynomial(call.arguments[0])) is None or letters_in(value):
            return None
        value = value - 1 if call.name == "Gamma" else value
        if (index := as_linear(value)) is not None:
            if call.name == "Gamma":
                rewritings.note(call, "a factorial")
            return terms.GammaProduct("factorial", index)
        rest = (linear_parts(value) or ([], value))[1]
        if (index := as_linear(value - rest)) is None or rest.integer() is not None:
            return None
        rewritings.note(call, "its value at the index 0, times a quotient of two values of Gamma")
        start = terms.Polynomial(constants.value("Gamma", rest + 1))
        return terms.Multiply((start, terms.GammaProduct("gamma_ratio", index, rest + 1)))

    def _sum(self, call: Call) -> Term:
        summand, _, first, last = call.arguments
        name, k = bound_variable(call) or "", variable(self.count)
        shown = name if re.fullmatch("[a-z][0-9]?", name) else None
        is_open = first == Negate(_INFINITY), last == _INFINITY
        ends = zip((first, last), is_open, strict=True)
        lower, upper = (Linear() if is_end_open else self.linear(end, "a bound of a sum") for end, is_end_open in ends)
        if any(is_open):
            bounds = [
                form for form, open_end in zip((k.minus(lower), upper.minus(k)), is_open, strict=True) if not open_end
            ]
            body = replace(self._with_variable(name, *bounds), in_infinite_sum=True).term(summand)
            infinite = "both" if all(is_open) else "lower" if is_open[0] else "upper"
            self.shared.needs_region = True
            if (
                found := finite_range(terms.Sum(body, self.count, lower, upper, (), infinite, shown), self.region)
            ) is None:
                reason = "certdf cannot show that this sum has only finitely many terms other than 0"
                way = "for a generating function, state the claim about its coefficients"
                raise (shapes.Unread if call is self.root else Undecided)(with_place(call, f"{reason}; {way}"))
            return found

        def between(lower: Linear, upper: Linear) -> Term:
            body = self._with_variable(name, k.minus(lower), upper.minus(k)).term(summand)
            return terms.Sum(body, self.count, lower, upper, name=shown)

        self.shared.needs_region |= call.foreign
        if not call.foreign or self.region.implies(upper.minus(lower).plus(1)):
            return between(lower, upper)
        rewritings.note(call, "a sum less the sum over its reversed range, as in SymPy")
        return terms.Add((between(lower, upper), terms.Negate(between(upper.plus(1), lower.minus(1)))))

    def _coefficient(self, call: Call) -> Term | None:
        series, _, index = call.arguments
        name, letters = bound_variable(call) or "", self.shared.letters
        is_rational = shapes.is_polynomial(series, (), [name])
        if not is_rational and shapes.is_plain_coefficient(call, [*self.variables, *self.letters]):
            return None
        letters += [name] * (name not in letters)
        VARIABLES.check(self.count + len(letters))
        variables = {other: i for other, i in self.variables.items() if other != name}
        inner = replace(self, variables=variables, letters={**self.letters, name: letters.index(name)})
        letter, power = letters.index(name), self.linear(index, "the index of a coefficient")
        try:
            with rewritings.tentatively():
                return terms.Coefficient(inner.term(series), letter, power)
        except shapes.NotRational:
            if (found := inner._convolution(series, name, power)) is None:
                raise
        rewritings.note(call, "a convolution of the coefficients of its fixed factors with those of the others")
        return found

    def _convolution(self, series: Expression, name: str, power: Linear) -> Term | None:
        parts = [part for factor in as_sums.factors(series) for part in as_sums.split_exponent(factor, self.variables)]
        parts = [part for part in parts if not (isinstance(part, Power) and self.polynomial(part.exponent) == 0)]
        others = {*self.variables, *self.letters} - {name}
        fixed, k = [part for part in parts if free_names(part).isdisjoint(others)], variable(self.count)
        # The sum binds the next variable, so the rest is read with it in scope.
        rest = self._with_variable("_k").term(multiplied([part for part in parts if part not in fixed]))
        node = self._constants.inner("series", name).node(multiplied(fixed))
        if (lowest := least_power(rest, self.letters[name])) is None:
            return None
        with located(series):
            first = Terms().series.low(node)
        summand = (
            self._member_of(nodes.Coefficients(node), k),
            terms.Coefficient(rest, self.letters[name], power.minus(k)),
        )
        return terms.Sum(terms.Multiply(summand), self.count, Linear(first), power.minus(lowest))

    def _member(self, tree: Expression) -> Term:
        if tree is self.root:
            raise shapes.Unread
        if not free_names(tree).isdisjoint(self.letters):
            raise shapes.NotRational(with_place(tree, _NOT_RATIONAL))
        return self._member_of(*members.member(tree, self.variables, self.polynomial, self._constants))

    def _member_of(self, sequence: nodes.Node, index: Linear) -> Term:
        sequences = self.shared.sequences
        sequences += [sequence] * (sequence not in sequences)
        return terms.Member(sequences.index(sequence), members.first_index(sequence), index)


def in_one_index(call: Call, scope: Scope) -> tuple[terms.Multivariate, bool]:
    """The node, and whether it is what was typed only from the scope's lowest index on."""
    variables = {name: 0 for name in free_names(call) if name == scope.variable}
    shared, region = Shared(), Region([variable(0).minus(scope.lowest)])
    return shared.whole(TermReader(scope, shared, variables, 1, region, root=call).construct(call)), shared.needs_region


_NATIVE = ("sum", "coefficient", "harmonic", "Gamma", "factorial", "catalan", "binomial", "pochhammer")


def _is_invertible(term: Term) -> bool:
    if isinstance(term, terms.Negate | terms.Multiply) or (isinstance(term, terms.Power) and term.exponent > 0):
        return all(map(_is_invertible, term.children))
    return isinstance(term, terms.Polynomial | terms.Exponential | terms.GammaProduct)


def _reciprocal_factorial(term: Term) -> Term | None:
    """In an infinite sum, 1/k! is 0 for a negative k."""
    if isinstance(term, terms.Power):
        inverse = _reciprocal_factorial(term.base)
        return inverse and terms.Power(inverse, term.exponent)
    if isinstance(term, terms.GammaProduct) and term.name == "factorial":
        return replace(term, name="reciprocal_factorial")
    return None
