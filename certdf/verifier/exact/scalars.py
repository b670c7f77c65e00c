"""The values of functions that a rule needs, found among the constants (spec/constants.md, Finding a value)."""

from collections.abc import Sequence

from flint import fmpq

from ..kernel.budget import DEGREE
from ..kernel.graph import Graph
from ..kernel.ring import ONE, Fraction, Scalar
from ..kernel.stops import Rejection

AT_ZERO = {"exp": 1, "cos": 1, "cosh": 1, "sin": 0, "sinh": 0}


class Scalars:
    def __init__(self, graph: Graph) -> None:
        self.graph, self.ring = graph, graph.ring

    def pi(self) -> Fraction:
        return self.ring.lift(self.graph.scalar("Pi"))

    def imaginary_unit(self) -> Fraction:
        return self.power(-ONE, fmpq(1, 2))

    def value(self, function: str, x: Scalar, upper: Sequence[Scalar] = (), lower: Sequence[Scalar] = ()) -> Fraction:
        """The principal value. Unless it is plainly rational, it must be declared."""
        number = self.ring.lift(x).scalar()
        if isinstance(number, fmpq):
            if function in AT_ZERO and number == 0:
                return self.ring.lift(AT_ZERO[function])
            if function == "log" and number == 1:
                return self.ring.lift(0)
            if function == "Gamma" and number.q == 1 and number > 0:
                return self.ring.lift(self.ring.rising(ONE, int(number.p) - 1))
        for constant in self.graph.constants:
            if constant.function == function and constant.has_arguments(x, upper, lower):
                return constant.symbol * ONE
        raise Rejection(f"a value of {function} is needed that is not among the constants")

    def power(self, base: Scalar, exponent: Scalar) -> Fraction:
        """The principal power of a base that is not 0: exp(α·log b), and for α = p/q the p-th power of b^(1/q)."""
        b, alpha = self.ring.lift(base).scalar(), self.ring.lift(exponent).scalar()
        if isinstance(b, fmpq) and b == 1:
            return self.ring.lift(1)
        if not isinstance(alpha, fmpq):
            return self.value("exp", alpha * self.value("log", b))
        root = b if alpha.q == 1 else self.rational_root(b, alpha.q) or self.value("power", b, [1 / fmpq(alpha.q)])
        return self.ring.lift(root) ** int(alpha.p)

    def rational_root(self, base: Scalar, degree: int) -> fmpq | None:
        if not isinstance(base, fmpq) or base <= 0:
            return None
        self.graph.budget.check(DEGREE, degree)
        root = fmpq(base.p.root(degree), base.q.root(degree))
        return root if self.ring.power(root, int(degree)) == base else None
