"""`Sequence` and `Series`: immutable exact objects with their closure operations.

An operation only builds an expression. Operators are computed, and certified, when a result is asked for.
"""

from __future__ import annotations

import operator
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, Self, overload

from certdf import language, translation
from certdf.api.certified import Certified
from certdf.api.values import Exact, exact_value, symbolic
from certdf.certificate import Certificate
from certdf.errors import InputError, Undecided
from certdf.holonomic import build, nodes, proving, reduction, results, text
from certdf.holonomic.nodes import Line, Node
from certdf.holonomic.radicals import in_radicals
from certdf.holonomic.text import Names

_FACTORIAL = nodes.Named("factorial")


@dataclass(frozen=True, eq=False, repr=False)
class _Holonomic(ABC):
    _node: Node
    _names: Names
    _first: int = 0

    # Indexing would otherwise make `list(x)` run for ever.
    __iter__ = None
    # Makes SymPy hand `expression + x` to __radd__.
    _op_priority = 100.0

    @property
    @abstractmethod
    def certificate(self) -> Certificate:
        """The certificate that this object equals a definition by one operator and initial values."""

    @abstractmethod
    def _derived(self, node: Node, first: int | None = None) -> Any: ...

    @property
    def parameters(self) -> tuple[str, ...]:
        return tuple(sorted(text.parameters(self._node)))

    def terms(self, count: int, *, start: int | None = None, verify: bool = True) -> Certified[list[Exact]]:
        """`count` exact terms or coefficients, from the first one or from `start`."""
        start = self._first if start is None else integer(start, "start")
        data = results.certify_terms(self._node, self._first, start, integer(count, "count"), self._names)
        return Certified(lambda: list(map(exact_value, data["claim"]["values"])), data, verify)

    def term(self, index: int, *, verify: bool = True) -> Certified[Exact]:
        """One term or coefficient; a far one by binary splitting."""
        data = results.certify_terms(self._node, self._first, integer(index, "index"), 1, self._names)
        return Certified(lambda: exact_value(data["claim"]["values"][0]), data, verify)

    @overload
    def __getitem__(self, key: int) -> Exact: ...
    @overload
    def __getitem__(self, key: slice) -> list[Exact]: ...
    def __getitem__(self, key: int | slice) -> Exact | list[Exact]:
        """The verified term at an index, or the terms in a range of indices."""
        if not isinstance(key, slice):
            return self.term(key).value
        start, stop = self._first if key.start is None else integer(key.start, "start"), integer(key.stop, "stop")
        return self.terms(stop - start, start=start).value[:: key.step] if stop > start else []

    def _operand(self, other: object) -> tuple[Node, int]:
        if isinstance(other, _Holonomic):
            node, first = other._node, other._first
        elif isinstance(other, int | Fraction | str) or language.is_sympy(other):
            letter = self._names.index if self._node.kind == "sequence" else self._names.variable
            node, first = translation.read_object(other, kind=self._node.kind, variable=letter).node, 0
            first = natural_start(node) if isinstance(other, str) else min(self._first, 0)
        else:
            raise InputError(f"a {type(other).__name__} is no operand for a {self._node.kind}; use exact values")
        if node.kind != self._node.kind:
            raise InputError("a sequence and a series cannot be combined; convert one of them first")
        return node, first

    def _combine(self, other: object, operation: Callable[[Node, Node], Node]) -> Self:
        node, first = self._operand(other)
        return self._derived(operation(self._node, node), max(self._first, first))

    def __add__(self, other: object) -> Self:
        return self._combine(other, build.add)

    def __radd__(self, other: object) -> Self:
        return self._combine(other, lambda mine, theirs: build.add(theirs, mine))

    def __sub__(self, other: object) -> Self:
        return self._combine(other, build.subtract)

    def __rsub__(self, other: object) -> Self:
        return self._combine(other, lambda mine, theirs: build.subtract(theirs, mine))

    def __mul__(self, other: object) -> Self:
        return self._combine(other, build.multiply)

    def __rmul__(self, other: object) -> Self:
        return self._combine(other, lambda mine, theirs: build.multiply(theirs, mine))

    def __truediv__(self, other: object) -> Self:
        return self._combine(other, build.divide)

    def __rtruediv__(self, other: object) -> Self:
        return self._combine(other, lambda mine, theirs: build.divide(theirs, mine))

    def __neg__(self) -> Self:
        return self._derived(build.negate(self._node))

    def __pow__(self, exponent: object) -> Self:
        return self._derived(build.power(self._node, translation.read_constant(exponent)))

    def __str__(self) -> str:
        """Input-language text: the definition, or a formula and the definitions under it."""
        definitions = [part for part in nodes.walk(self._node) if isinstance(part, nodes.Definition)]
        texts = [text.definition(part, self._names) for part in reversed(definitions)]
        if not isinstance(self._node, nodes.Definition):
            texts.insert(0, text.expression(self._node, self._names))
        return " where ".join(texts)

    def __repr__(self) -> str:
        return f"{type(self).__name__}({str(self)!r})"

    def to_sympy(self) -> Any:
        """A SymPy expression, or for a definition the list of its equations."""
        defined = tuple(part.name for part in nodes.walk(self._node) if isinstance(part, nodes.Definition))
        if isinstance(self._node, nodes.Definition):
            clauses = language.parse_clauses(text.definition(self._node, self._names), defined)
            return [language.to_sympy(clause) for clause in clauses]
        return symbolic(text.expression(self._node, self._names), defined)

    def _repr_latex_(self) -> str:
        import sympy

        converted = self.to_sympy()
        return "$" + r",\quad ".join(map(sympy.latex, converted if isinstance(converted, list) else [converted])) + "$"


class Sequence(_Holonomic):
    """A P-recursive sequence a(n), n >= `first`. Make one with `certdf.sequence`."""

    @property
    def first(self) -> int:
        return self._first

    @property
    def certificate(self) -> Certificate:
        return self.recurrence().certificate

    def _derived(self, node: Node, first: int | None = None) -> Sequence:
        return Sequence(node, fitting(self._names, node), self._first if first is None else first)

    def recurrence(self, *, verify: bool = True) -> Certified[Recurrence]:
        """The same sequence, defined by a homogeneous recurrence and initial values."""
        definition, data = results.certify_definition(self._node, self._first, self._names)
        return Certified(lambda: Recurrence(definition, self._names, self._first), data, verify)

    def solve(self, *, verify: bool = True) -> Certified[Sequence]:
        """The same sequence as a sum of hypergeometric terms, from the result's `first` on, or `Undecided`."""
        from certdf.holonomic.closed_forms import closed_form

        definition = results.certify_definition(self._node, self._first, self._names)[0]
        if not isinstance(definition, nodes.RecurrenceDefinition):
            raise TypeError(definition)
        formula, start = closed_form(definition, self._first)
        data = proving.decide(self._node, formula, start, self._names)
        if data["claim"]["kind"] != "identity":
            raise Undecided("the closed form that was found is wrong, which is a bug")
        return Certified(lambda: Sequence(formula, self._names, start), data, verify)

    def _continues(self, start: int, terms: list[Any]) -> bool:
        return self.terms(len(terms), start=start, verify=False)._claim["values"] == list(map(str, terms))

    def starting_at(self, first: int) -> Sequence:
        """The same formula, for n >= first."""
        return self._derived(self._node, integer(first, "first"))

    def shift(self, offset: int = 1) -> Sequence:
        """a(n + offset)."""
        return self.subsequence(1, offset)

    def subsequence(self, step: int, offset: int = 0) -> Sequence:
        """a(step*n + offset), from the first n >= 0 at which that index is at least `first`."""
        line = Line(integer(step, "step"), integer(offset, "offset"))
        if line.step < 1:
            raise InputError("the step of a subsequence must be at least 1")
        return self._derived(build.reindex(self._node, line), max(0, -((line.offset - self._first) // line.step)))

    def interlace(self, *others: object) -> Sequence:
        """a(0), b(0), ..., a(1), b(1), ..."""
        strands, firsts = zip(*map(self._operand, (self, *others)), strict=True)
        first = max(len(strands) * (start - 1) + j + 1 for j, start in enumerate(firsts))
        return self._derived(nodes.Interlace(strands), first)

    def partial_sums(self) -> Sequence:
        """a(first) + ... + a(n)."""
        return self._derived(nodes.PartialSum(self._node, Line(0, self._first), Line(1, 0)))

    def convolution(self, other: object) -> Sequence:
        """The sum of a(k) b(n - k) over all k at which both have a term."""
        node, first = self._operand(other)
        return self._derived(build.convolution(self._node, node, self._first, first), min(0, self._first + first))

    def generating_function(self, *, egf: bool = False) -> Series:
        """The sum of a(n) z^n, or of a(n) z^n/n! with `egf`."""
        node = nodes.Generating(build.divide(self._node, _FACTORIAL) if egf else self._node, self._first)
        return Series(node, fitting(self._names, node))


class Series(_Holonomic):
    """A D-finite series at 0. Make one with `certdf.series`."""

    @property
    def variable(self) -> str:
        return self._names.variable

    @property
    def certificate(self) -> Certificate:
        return self.ode().certificate

    def _derived(self, node: Node, first: int | None = None) -> Series:
        return Series(node, fitting(self._names, node))

    def ode(self, *, verify: bool = True) -> Certified[DifferentialEquation]:
        """The same series, defined by a homogeneous differential equation and its first coefficients."""
        definition, data = results.certify_definition(self._node, 0, self._names)
        return Certified(lambda: DifferentialEquation(definition, self._names), data, verify)

    def algebraic(self, *, verify: bool = True) -> Certified[AlgebraicEquation]:
        """The same series, defined by its minimal polynomial. Raises `Undecided` if none is found."""
        definition, data = results.certify_algebraic(self._node, self._names)
        return Certified(lambda: AlgebraicEquation(definition, self._names), data, verify)

    def coefficients(self, *, egf: bool = False) -> Sequence:
        """The sequence of coefficients, or of n! times the coefficients with `egf`."""
        node = nodes.Coefficients(self._node)
        return Sequence(build.multiply(_FACTORIAL, node) if egf else node, self._names)

    def to_egf(self) -> Series:
        """The exponential generating function of the sequence of which this is the ordinary one."""
        return self.coefficients().generating_function(egf=True)

    def to_ogf(self) -> Series:
        """The ordinary generating function of the sequence of which this is the exponential one."""
        return self.coefficients(egf=True).generating_function()

    def derivative(self) -> Series:
        return self._derived(nodes.Derivative(self._node))

    def integral(self) -> Series:
        """The integral from 0."""
        return self._derived(nodes.Integral(self._node))

    def hadamard(self, other: object) -> Series:
        """The series whose coefficients are the products of those of the two."""
        return self._combine(other, build.hadamard)

    def compose(self, inner: object) -> Series:
        """This series at an algebraic series that vanishes at 0."""
        return self._combine(inner, build.compose)

    def reciprocal(self) -> Series:
        """1/f, which is D-finite when f'/f is algebraic."""
        return 1 / self

    def exp(self) -> Series:
        """exp(f) for f(0) = 0, which is D-finite when f' is algebraic."""
        return self._derived(nodes.Function("exp", self._node))


class _ByOperator(_Holonomic):
    @property
    def _definition(self) -> nodes.Definition:
        if not isinstance(self._node, nodes.Definition):
            raise TypeError(self._node)
        return self._node

    @property
    def definition(self) -> str:
        """Text that `certdf.sequence`, `certdf.series` and every command read back."""
        return str(self)

    @property
    def order(self) -> int:
        return len(self._definition.coefficients) - 1

    @property
    def degree(self) -> int:
        return max(coefficient.degree() for coefficient in self._definition.coefficients)

    @property
    def operator(self) -> list[Any]:
        """The polynomial coefficients from order 0 up, as SymPy expressions."""
        letter = self._names.index if self._node.kind == "sequence" else self._names.variable
        return [symbolic(coefficient.text(letter)) for coefficient in self._definition.coefficients]


class _ByLinearOperator(_ByOperator):
    @property
    def minimal(self) -> bool:
        """Whether it is proved that no homogeneous operator has a lower order. False means not known."""
        return reduction.is_minimal(self._definition)


class Recurrence(Sequence, _ByLinearOperator):
    """A sequence defined by one recurrence. Only a guessed one can have a right side."""


class DifferentialEquation(Series, _ByLinearOperator):
    """A series defined by one differential equation. Only a guessed one can have a right side."""


class AlgebraicEquation(Series, _ByOperator):
    """A series defined by an irreducible polynomial. Its `order` is the degree in y."""

    def radicals(self, *, verify: bool = True) -> Certified[Series] | None:
        """A formula that is proved equal to the series, if the equation is at most quadratic in a power of y."""
        formula = in_radicals(self._node) if isinstance(self._node, nodes.AlgebraicDefinition) else None
        if formula is None:
            return None
        data = proving.decide(self._node, formula, 0, self._names)
        if data["claim"]["kind"] != "identity":
            raise Undecided("the formula in radicals is on the wrong branch, which is a bug")
        return Certified(lambda: Series(formula, self._names), data, verify)


def natural_start(*roots: Node) -> int:
    """The first index of the definitions that the roots use, or 0 if they use none."""
    if len(roots) == 1 and isinstance(roots[0], nodes.RecurrenceDefinition):
        return roots[0].initial[0][0]

    def start(node: Node) -> int:
        if isinstance(node, nodes.RecurrenceDefinition):
            return node.initial[0][0]
        if isinstance(node, nodes.Reindex):
            return start(node.sequence) if node.index.step else 0
        pointwise = not isinstance(node, nodes.SequenceNode) and node.kind == "sequence"
        return max((starts[child] for child in node.children), default=0) if pointwise else 0

    starts: dict[Node, int] = {}
    for node in nodes.walk(*roots):
        starts[node] = start(node)
    return max(0, *(starts[root] for root in roots))


def fitting(names: Names, node: Node) -> Names:
    """The names, changed where a parameter of the node has taken one."""
    taken = text.parameters(node)
    names = replace(names, index=text.unused_name([names.index, *"nmkj"], taken))
    return replace(names, variable=text.unused_name([names.variable, *"zxtw"], taken | {names.index}))


def integer(value: object, role: str) -> int:
    try:
        return operator.index(value)  # type: ignore[arg-type]
    except TypeError:
        raise InputError(f"{role} must be an integer, not {type(value).__name__}") from None
