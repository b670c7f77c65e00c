"""Terms in several integer variables as expression trees."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from certdf.algebra.constants import spelling_of
from certdf.algebra.ratio import Ratio, total
from certdf.holonomic.expressions import multivariate_terms as terms
from certdf.holonomic.expressions.index_text import Writer
from certdf.holonomic.expressions.linear_forms import Linear, letter_name, variable_name
from certdf.holonomic.expressions.nodes import Node
from certdf.language.traversal import literal, substitute
from certdf.language.tree import Add, Call, Divide, Expression, Multiply, Name, Negate, Power


class TermWriter(NamedTuple):
    """`values` has a polynomial in names for each variable in scope, and `floors` the tree behind some of these."""

    writer: Writer
    sequences: Sequence[Node]
    letters: Sequence[str]
    values: Mapping[int, Ratio]
    floors: Mapping[str, Expression] = {}

    def polynomial(self, value: Ratio) -> Expression:
        value = spelling_of(value)
        for position, image in self.values.items():
            value = value.substitute(image, variable_name(position))
        for position, name in enumerate(self.letters):
            value = value.substitute(Ratio.symbol(name), letter_name(position))
        return substitute(self.writer.ratio(value), self.floors)

    def linear(self, form: Linear) -> Expression:
        return self.polynomial(total([form.offset, *(self.values[i] * slope for i, slope in form.entries())]))

    def tree(self, term: terms.Term) -> Expression:
        match term:
            case terms.Polynomial():
                return self.polynomial(term.value)
            case terms.Add():
                return Add(tuple(map(self.tree, term.terms)))
            case terms.Negate():
                return Negate(self.tree(term.operand))
            case terms.Multiply():
                return Multiply(tuple(map(self.tree, term.factors)))
            case terms.Divide():
                return Divide(self.tree(term.numerator), self.tree(term.denominator))
            case terms.Power():
                return Power(self.tree(term.base), literal(term.exponent))
            case terms.Exponential():
                return Power(self.polynomial(term.base), self.linear(term.index))
            case terms.GammaProduct():
                return self._gamma_product(term)
            case terms.Member():
                return self.writer.tree_at(self.sequences[term.sequence], self.linear(term.index))
            case terms.Harmonic():
                return Call("harmonic", (self.linear(term.sum.upper), *[literal(term.order)] * (term.order != 1)))
            case terms.Coefficient():
                return Call(
                    "coefficient", (self.tree(term.body), Name(self.letters[term.letter]), self.linear(term.index))
                )
            case terms.Floor():
                name = f"_floor{term.variable}"
                floors = {**self.floors, name: Call("floor", (Divide(self.linear(term.index), literal(term.divisor)),))}
                return self._replace(values={**self.values, term.variable: Ratio.symbol(name)}, floors=floors).tree(
                    term.body
                )
            case terms.Sum():
                inner = self.writer.bound([term.name or "k", *"kjim"])
                body = self._replace(writer=inner, values={**self.values, term.variable: Ratio.symbol(inner.letter)})
                lower = Negate(Name("oo")) if term.infinite in ("lower", "both") else self.linear(term.lower)
                upper = Name("oo") if term.infinite in ("upper", "both") else self.linear(term.upper)
                return Call("sum", (body.tree(term.body), Name(inner.letter), lower, upper))
        raise TypeError(term)

    def _gamma_product(self, term: terms.GammaProduct) -> Expression:
        m = self.linear(term.index)
        if term.top is None:
            return (
                Divide(literal(1), Call("factorial", (m,)))
                if term.name == "reciprocal_factorial"
                else Call(term.name, (m,))
            )
        top = self.polynomial(term.top)
        if term.name == "gamma_ratio":
            return Divide(Call("Gamma", (Add((m, top)),)), Call("Gamma", (top,)))
        return Call(term.name, (top, m))
