"""Summands that are sums of hypergeometric terms in n and k, as definite sums."""

from dataclasses import dataclass, field

from certdf import limits
from certdf.algebra.ratio import ONE, VARIABLE, Ratio, T, trimmed
from certdf.errors import InputError
from certdf.holonomic.expressions import nodes
from certdf.holonomic.expressions.nodes import Line, Plane, SummandFactor
from certdf.language.traversal import free_names, literal
from certdf.language.tree import Add, Call, Divide, Expression, Multiply, Name, Power
from certdf.translation import operations
from certdf.translation.scope import Value, as_constant, located
from certdf.translation.subexpressions import constant_power
from certdf.translation.sums.bivariate import Bivariate
from certdf.translation.sums.products import Expander, Factor, Inseparable, Product, tree_of

_TABLED = ("binomial", "pochhammer", "factorial", "catalan")


@dataclass
class _Term:
    polynomial: Ratio = ONE
    factors: list[SummandFactor] = field(default_factory=list)


class Summands(Bivariate):
    """Its methods raise `Inseparable` at a factor that is not hypergeometric in n and k."""

    def total(self, summand: Expression, lower: Line, upper: Line, terminating: bool = False) -> Value:
        sums = []
        for product in Expander(self._is_factor, lambda _: None, self.scope).expand(summand):
            term, outside = self._term(product)
            # A term with the polynomial 0 stays, since its factors may be undefined.
            weight = term.polynomial or ONE
            polynomial = tuple(trimmed(c.substitute(T, self.n)) for c in weight.coefficients())
            node = nodes.DefiniteSum(polynomial, tuple(term.factors), lower, upper, terminating)
            scale = self.scope.value(tree_of(outside if term.polynomial else [Factor(literal(0)), *outside]))
            sums.append(operations.multiply([scale, node], self.scope))
        return operations.add(sums, self.scope)

    def _is_factor(self, tree: Expression) -> bool:
        if isinstance(tree, Call) or self.polynomial(tree) is not None:
            return True
        if isinstance(tree, Power) and not self.is_constant(tree.exponent):
            return True
        return isinstance(tree, Add) and self.k not in free_names(tree)

    def _term(self, product: Product) -> tuple[_Term, list[Factor]]:
        term, outside = _Term(), []
        for factor in product:
            try:
                part = self._power(factor.tree, -1 if factor.inverted else 1)
            except Inseparable:
                if self.k in free_names(factor.tree):
                    raise
                outside.append(factor)
            else:
                term.polynomial *= part.polynomial
                term.factors += part.factors
        return term, outside

    def _power(self, tree: Expression, exponent: int) -> _Term:
        with located(tree):
            limits.DEGREE.check(exponent)
        if (value := self.polynomial(tree)) is not None:
            with located(tree):
                return _Term(value**exponent) if exponent > 0 else self._reciprocal(value, -exponent, tree)
        match tree:
            case Call("Gamma", (argument,)):
                return self._power(Call("factorial", (Add((argument, literal(-1))),), span=tree.span), exponent)
            case Call(name, arguments) if name in _TABLED:
                forms = tuple(self._plane(argument, tree) for argument in arguments)
                if forms[-1].constant.integer() is not None:
                    return _Term(ONE, [SummandFactor(name, forms, exponent)])
            case Power(base, count) if self.is_constant(count):
                if (whole := self._constant(count).integer() or 0) > 0:
                    return self._power(base, exponent * whole)
            case Power(base, count) if self.is_constant(base) and (fixed := self._constant(base)):
                form = self._plane(count, tree)
                if form.constant.integer() is not None:
                    return _Term(ONE, [SummandFactor("power", (Plane(0, 0, trimmed(fixed)), form), exponent)])
                rest = self._power(Power(base, self._moving_part(form)), exponent)
                return _Term(constant_power(fixed, form.constant * exponent, tree), rest.factors)
            case Divide(one, Multiply((denominator,))) if exponent < 0 and one == literal(1):
                # The reciprocal of a reciprocal is undefined where the inner denominator is 0, so both stay.
                twice, inverse = self._power(denominator, -2 * exponent), self._power(denominator, exponent)
                return _Term(twice.polynomial * inverse.polynomial, twice.factors + inverse.factors)
        raise Inseparable(tree)

    def _moving_part(self, form: Plane) -> Expression:
        return Add(
            tuple(Multiply((literal(c), Name(name))) for c, name in zip(form[:2], (self.n, self.k), strict=True))
        )

    def _constant(self, tree: Expression) -> Ratio:
        if (value := as_constant(self.scope.value(tree))) is None:
            raise Inseparable(tree)
        return value

    def _plane(self, tree: Expression, whole: Expression) -> Plane:
        if (parts := self.linear(tree)) is not None:
            per_n, per_k = parts[0].integer(), parts[1].integer()
            if per_n is not None and per_k is not None:
                with located(tree):
                    limits.SHIFT.check(max(abs(per_n), abs(per_k)))
                return Plane(per_n, per_k, trimmed(parts[2]))
        raise Inseparable(whole)

    def _reciprocal(self, value: Ratio, exponent: int, tree: Expression) -> _Term:
        """1/value^exponent, for a product of linear forms with rational slopes."""
        if not value:
            raise InputError("division by zero")
        factors = []
        for factor, multiplicity in value.factors():
            if not {self.n, VARIABLE} & factor.names():
                continue
            if (parts := self.linear_parts(factor)) is None:
                raise Inseparable(tree)
            unit = parts[0].gcd(parts[1])
            if unit.rational() is not None:
                unit = ONE
            per_n, per_k = ((part / unit).integer() for part in parts[:2])
            if per_n is None or per_k is None:
                raise Inseparable(tree)
            limits.SHIFT.check(max(abs(per_n), abs(per_k)))
            sign = -1 if per_n < 0 else 1
            form = Plane(per_n, per_k, trimmed(parts[2] / unit)).times(sign)
            value /= (sign * factor / unit) ** multiplicity
            factors.append(SummandFactor("linear", (form,), -exponent * multiplicity))
        return _Term(value**-exponent, factors)
