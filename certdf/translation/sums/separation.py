"""Sums over k whose summand contains the outer index n.

The summand is multiplied out into products h(n) a(k) b(s*n - k), where s*n + c is the upper bound.
Each gives h(n) times a partial sum, or times a convolution.
"""

from certdf.algebra.ratio import Ratio
from certdf.holonomic.expressions import build, nodes
from certdf.holonomic.expressions.nodes import Line
from certdf.language.traversal import bound_variable, children, free_names, literal, literal_integer, substitute
from certdf.language.tree import Add, Call, Divide, Expression, Multiply, Name, Negate, Power
from certdf.translation import operations
from certdf.translation.scope import Scope, Value, as_constant
from certdf.translation.sums.bivariate import Bivariate
from certdf.translation.sums.products import Expander, Factor, Inseparable, Product, tree_of

_ZERO = literal(0)
_BINOMIALS_IN_ONE_PRODUCT = 4


class Separation(Bivariate):
    def __init__(self, index: str, counter: str, lower: Line, upper: Line, scope: Scope) -> None:
        super().__init__(index, counter, scope)
        self.lower, self.upper = lower, upper
        self.convolves = lower.step == 0 and upper.step > 0

    def total(self, summand: Expression) -> Value:
        products = Expander(self._is_simple, self._rewrite, self.scope).expand(summand)
        # Each split binomial raises the order of a convolution. With parameters the general rule is slower still.
        most = _BINOMIALS_IN_ONE_PRODUCT if len(products) == 1 else 1
        if self._binomials(summand) > most and free_names(summand) <= {self.n, self.k}:
            raise Inseparable(summand)
        return operations.add([self._sum_of(product) for product in products], self.scope)

    def _binomials(self, tree: Expression) -> int:
        """The most that one product has to split into factorials."""
        if self._is_simple(tree):
            return 0
        if isinstance(tree, Call):
            return 1
        counts = [self._binomials(child) for child in children(tree)]
        times = abs(literal_integer(tree.exponent) or 1) if isinstance(tree, Power) else 1
        return max(counts) if isinstance(tree, Add) else sum(counts) * times

    def _sum_of(self, product: Product) -> Value:
        outside: list[Factor] = []
        inside: list[Factor] = []
        mirrored: list[Factor] = []
        for factor in product:
            free = free_names(factor.tree)
            (outside if self.k not in free else mirrored if self.n in free else inside).append(factor)
        left = self.counting.node(tree_of(inside))
        total: nodes.Node = nodes.PartialSum(left, self.lower, self.upper)
        if mirrored:
            right = self.counting.node(substitute(tree_of(mirrored), {self.n: _ZERO, self.k: Negate(Name(self.k))}))
            convolution = build.convolution(left, right, self.lower.offset, -self.upper.offset)
            total = build.reindex(convolution, Line(self.upper.step, 0))
        return operations.multiply([self.scope.value(tree_of(outside)), total], self.scope)

    def _is_simple(self, tree: Expression) -> bool:
        return not {self.n, self.k} <= free_names(tree) or (self.convolves and self._is_mirrored(tree))

    def _is_mirrored(self, tree: Expression) -> bool:
        """Whether n and k occur only in polynomials in s*n - k."""
        if not {self.n, self.k} & free_names(tree):
            return True
        if bound_variable(tree) in (self.n, self.k):
            return False
        if (value := self.polynomial(tree)) is not None:
            return not value.derivative(self.n) + self.upper.step * value.derivative()
        return all(map(self._is_mirrored, children(tree)))

    def _rewrite(self, tree: Expression) -> Expression | None:
        match tree:
            case Power(base, exponent) if not {self.n, self.k} & free_names(base) and self.linear(exponent):
                if not as_constant(self.scope.value(base)):
                    return None
                fixed = substitute(exponent, {self.k: _ZERO})
                moving = substitute(Add((exponent, Negate(fixed))), {self.n: _ZERO})
                return Multiply((Power(base, fixed, span=tree.span), Power(base, moving, span=tree.span)))
            case Call("binomial", (top, bottom)):
                parts = [self._factorial(part) for part in (top, bottom, Add((top, Negate(bottom))))]
                above, first, second = parts
                if above and first and second:
                    return Divide(above, Multiply((first, second)), span=tree.span)
        return None

    def _factorial(self, tree: Expression) -> Expression | None:
        """The factorial of a linear form that is an integer of at least 0 all over the range of the sum."""
        a, b, c = (part.integer() for part in self.linear(tree) or (Ratio.symbol(self.n),) * 3)
        if a is None or b is None or c is None or not self.convolves:
            return None
        start = -((self.upper.offset - self.lower.offset) // self.upper.step)  # the first n with a term
        for end in (self.lower, self.upper):
            if a + b * end.step < 0 or a * start + b * end.at(start) + c < 0:
                return None
        terms = (Multiply((literal(weight), Name(name))) for weight, name in ((a, self.n), (b, self.k)) if weight)
        argument = Add((*terms, literal(c)))
        # An empty sum is 0, so a factor that moves out of it must be defined there too.
        name = "_factorial_or_zero" if b == 0 and c < 0 else "factorial"
        result = Call(name, (argument,))
        return result if self._is_simple(result) else None
