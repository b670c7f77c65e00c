"""Nodes as expression trees of the input language, and so as text."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from itertools import chain, count
from math import factorial

from flint import fmpz_mpoly

from certdf.algebra.operators import free_indices
from certdf.algebra.ratio import ONE, VARIABLE, Ratio, T, horner
from certdf.holonomic.expressions import index_nodes, nodes
from certdf.holonomic.expressions.index_text import index_tree
from certdf.holonomic.expressions.nodes import Line, Node
from certdf.language.printing import Verbatim, printed
from certdf.language.traversal import literal, multiplied, substitute
from certdf.language.tree import Add, Call, Clause, Divide, Expression, Multiply, Name, Negate, Power, Vector

_BRIEF = 80
_LARGEST_FACTORED = 30


@dataclass(frozen=True)
class Names:
    index: str = "n"
    variable: str = "z"


def parameters(*roots: Node) -> frozenset[str]:
    """The names of all parameters under the roots."""

    def collect(part: object) -> Iterable[str]:
        if isinstance(part, Ratio):
            return part.names()
        return chain.from_iterable(map(collect, part)) if isinstance(part, tuple) else ()

    found: set[str] = set()
    for node in nodes.walk(*roots):
        found.update(collect(node.parts))
        if isinstance(node, nodes.Function) and node.name == "acos":
            found.add("Pi")
    return frozenset(found - {VARIABLE})


def unused_name(preferred: Iterable[str], taken: Iterable[str]) -> str:
    choices, taken = list(preferred), set(taken)
    return next(name for name in chain(choices, (f"{choices[0]}{i}" for i in count(1))) if name not in taken)


def clauses(node: Node, names: Names) -> list[Clause]:
    """A complete definition, or else a formula in which definitions appear by name."""
    return _Writer(names, only_for_text=False).clauses(node)


def written(node: Node, names: Names) -> str:
    """The clauses as text, which the input language reads back."""
    return "; ".join(map(printed, _Writer(names).clauses(node)))


def brief(node: Node, names: Names) -> str:
    sizes: dict[Node, int] = {}
    for part in nodes.walk(node):
        sizes[part] = 1 + sum(sizes[child] for child in part.children)
    if sizes[node] > 1000:
        return "a large subexpression"
    text = printed(_Writer(names).formula(node))
    return text if len(text) <= _BRIEF else text[: _BRIEF - 3] + "..."


def summand_factor(node: nodes.DefiniteSum, factor: nodes.SummandFactor, names: Names) -> tuple[str, str]:
    """The name of the summation index, and the factor."""
    k = unused_name("kjim", parameters(node) | {names.index, names.variable})
    return k, printed(_Writer(names, names.index).summand(ONE, [factor], T, k))


def scalar(value: Ratio) -> str:
    """A constant, with no more parentheses than it needs."""
    return printed(_Writer(Names()).ratio(value))


@dataclass(frozen=True)
class _Writer:
    """Writes `letter` for the variable of the nodes, and binds no name that is `taken`."""

    names: Names
    letter: str = ""
    taken: frozenset[str] = frozenset()
    only_for_text: bool = True

    def clauses(self, node: Node) -> list[Clause]:
        if isinstance(node, nodes.RecurrenceDefinition):
            return replace(self, letter=self.names.index).recurrence(node)
        if isinstance(node, nodes.AlgebraicDefinition | nodes.DifferentialDefinition):
            return replace(self, letter=self.names.variable).series_definition(node)
        return [Clause((self.formula(node),))]

    def formula(self, node: Node) -> Expression:
        n, z = self.names.index, self.names.variable
        taken = parameters(node) | {part.name for part in nodes.walk(node) if isinstance(part, nodes.Definition)}
        return replace(self, letter=n if node.kind == "sequence" else z, taken=taken | {n, z}).tree(node)

    def recurrence(self, node: nodes.RecurrenceDefinition) -> list[Clause]:
        unknowns = [_call(node.name, self.ratio(T + (node.offset + i))) for i in range(len(node.coefficients))]
        equation = self.equation(node.coefficients, unknowns, node.right)
        if node.valid_from + node.offset != node.initial[0][0] or not node.coefficients[0]:
            equation = replace(equation, valid_from=node.valid_from, index=self.letter)
        return [equation, *(_equal(_call(node.name, literal(i)), self.ratio(value)) for i, value in node.initial)]

    def series_definition(self, node: nodes.AlgebraicDefinition | nodes.DifferentialDefinition) -> list[Clause]:
        name, z, known, orders = node.name, Name(self.letter), len(node.initial), range(len(node.coefficients))
        # Without an argument, the reader would take the first of z, x and t that occurs for the variable.
        is_usual = self.letter in ("z", "x", "t")
        is_bare = is_usual and not parameters(node) & {"z", "x", "t", "n"}
        primed = [Name(name, order) if is_bare else Call(name, (z,), order) for order in range(5)]
        if isinstance(node, nodes.AlgebraicDefinition):
            equation = self.equation(node.coefficients, [_power(primed[0], k) if k else None for k in orders], None)
            # With another letter, only the O-term keeps y(w) from being read as a sequence.
            by_values = known == 1 and is_usual
        else:
            derivatives = [primed[k] if k < 5 else _call("diff", primed[0], z, literal(k)) for k in orders]
            equation = self.equation(node.coefficients, derivatives, node.right)
            by_values = 0 < known < 5 and free_indices(node.coefficients) == list(range(known))
        if by_values:
            values = (self.ratio(c * factorial(order)) for order, c in enumerate(node.initial))
            return [equation, *(_equal(Call(name, (literal(0),), order), value) for order, value in enumerate(values))]
        return [equation, _equal(primed[0], _sum([*self.monomials(node.initial), _call("O", self.ratio(T**known))]))]

    def equation(self, weights: Sequence[Ratio], unknowns: Sequence[Expression | None], right: Node | None) -> Clause:
        terms = [self.factored(weight, unknown) for weight, unknown in zip(weights, unknowns, strict=True) if weight]
        return _equal(_sum(terms[::-1]), literal(0) if right is None else self.formula(right))

    def factored(self, value: Ratio, unknown: Expression | None) -> Expression:
        is_long = len(value.num) > _LARGEST_FACTORED
        factors = [(value.numerator, 1)] if is_long else [] if value.num.is_constant() else value.factors()
        if len(factors) > 1:
            factors.sort(key=lambda pair: (len(pair[0].num), pair[0].text(self.letter)))
        row = [_power(self.ratio(factor), multiplicity) for factor, multiplicity in factors]
        row += [unknown] if unknown else []
        for factor, multiplicity in factors:
            value /= factor**multiplicity
        is_negative = value.num.leading_coefficient() < 0
        size = -value if is_negative else value
        if not (size.num.is_one() and size.den.is_one() and row):
            row.insert(0, self.ratio(size))
        return Negate(Multiply(tuple(row))) if is_negative else Multiply(tuple(row))

    def monomials(self, coefficients: Sequence[Ratio]) -> list[Expression]:
        return [self.ratio(Ratio(c.num * c.num.context().gen(0) ** k, c.den)) for k, c in enumerate(coefficients) if c]

    def ratio(self, value: Ratio) -> Expression:
        above = self.polynomial(value.num)
        if value.den.is_one():
            return above
        below = self.polynomial(value.den)
        return Negate(Divide(above.operand, below)) if isinstance(above, Negate) else Divide(above, below)

    def polynomial(self, value: fmpz_mpoly) -> Expression:
        if value.is_constant():
            return literal(value.leading_coefficient())
        if self.only_for_text and len(value) > 1:  # FLINT writes it many times faster than it can be made a tree
            return Verbatim(Ratio(value).text(self.letter))
        letters, terms = (self.letter, *value.context().names()[1:]), []
        for powers, coefficient in zip(value.monoms(), value.coeffs(), strict=True):
            row = [_power(Name(letter), power) for letter, power in zip(letters, powers, strict=True) if power]
            size = multiplied(row if row and abs(coefficient) == 1 else [literal(abs(coefficient)), *row])
            terms.append(Negate(size) if coefficient < 0 else size)
        return _sum(terms)

    def summand(self, polynomial: Ratio, factors: Iterable[nodes.SummandFactor], n: Ratio, k: str) -> Expression:
        above, below = [] if polynomial == 1 else [self.ratio(polynomial)], list[Expression]()
        for name, forms, exponent in factors:
            parts = [self.ratio(form.per_n * n + form.per_k * Ratio.symbol(k) + form.constant) for form in forms]
            base = parts[0] if name == "linear" else Power(*parts) if name == "power" else _call(name, *parts)
            (below if exponent < 0 else above).append(_power(base, abs(exponent)))
        return Divide(multiplied(above), multiplied(below)) if below else multiplied(above)

    def bound(self, letters: str) -> "_Writer":
        letter = unused_name(letters, self.taken)
        return replace(self, letter=letter, taken=self.taken | {letter})

    def tree_at(self, node: Node, index: Expression) -> Expression:
        return substitute(replace(self, letter="_index", only_for_text=False).tree(node), {"_index": index})

    def tree(self, node: Node, at: Line = Line(1, 0)) -> Expression:  # noqa: B008
        """A sequence is shown at the index at(letter)."""
        x, here, ratio = Name(self.letter), at.step * T + at.offset, self.ratio

        def index(line: Line) -> Expression:
            return ratio(line.step * here + line.offset)

        match node:
            case nodes.Polynomial(of="series") if node.value:
                return _sum(self.monomials(node.value.coefficients()))
            case nodes.Polynomial():
                return ratio(node.value.substitute(here))
            case nodes.Add():
                return _sum([self.tree(term, at) for term in node.terms])
            case nodes.Negate():
                return Negate(self.tree(node.operand, at))
            case nodes.Multiply():
                return _product(self.tree(node.left, at), self.tree(node.right, at))
            case nodes.Divide():
                return Divide(self.tree(node.numerator, at), self.tree(node.denominator, at))
            case nodes.Raise() if node.exponent * 2 == 1:
                return _call("sqrt", self.tree(node.base, at))
            case nodes.Power() | nodes.Raise():
                return Power(self.tree(node.base, at), ratio(Ratio.of(node.exponent)))
            case nodes.Named(name="geometric", argument=Ratio() as base):
                return Power(ratio(base), ratio(here))
            case nodes.Named(argument=Ratio() as argument):
                return _call(node.name, ratio(here), ratio(argument))
            case nodes.Named() | nodes.RecurrenceDefinition():
                return _call(node.name, ratio(here))
            case nodes.Binomial():
                return _call("binomial", ratio(node.top_step * here + node.top_offset), index(node.bottom))
            case nodes.Pochhammer():
                return _call("pochhammer", ratio(node.base_step * here + node.base_offset), index(node.length))
            case nodes.Reindex():
                return self.tree(node.sequence, Line(node.index.step * at.step, node.index.at(at.offset)))
            case nodes.PartialSum():
                inner = self.bound("kjim")
                return _call("sum", inner.tree(node.summand), Name(inner.letter), index(node.lower), index(node.upper))
            case nodes.DefiniteSum():
                k = unused_name("kjim", self.taken)
                polynomial = horner((c.substitute(here) for c in node.polynomial), Ratio.symbol(k))
                summand = self.summand(polynomial, node.factors, here, k)
                return _call("sum", summand, Name(k), index(node.lower), index(node.upper))
            case index_nodes.Rounded() | index_nodes.Reflected() | index_nodes.Product():
                return index_tree(self, node, at)
            case nodes.Interlace():
                whole = _call("interlace", *map(self.tree, node.strands))
                return whole if here == T else _call("subs", whole, x, ratio(here))
            case nodes.Coefficients():
                is_outermost = self.letter == self.names.index
                inner = replace(self, letter=self.names.variable) if is_outermost else self.bound("wvu")
                return _call("coefficient", inner.tree(node.series), Name(inner.letter), ratio(here))
            case nodes.Function():
                upper, lower = (tuple(map(ratio, row)) for row in (node.upper, node.lower))
                extra = (Vector(upper), Vector(lower)) if node.name == "hypergeom" else upper
                return _call(node.name, *extra, self.tree(node.argument))
            case nodes.Compose():
                return _call("subs", self.tree(node.outer), x, self.tree(node.inner))
            case nodes.Derivative():
                return _call("diff", self.tree(node.series), x)
            case nodes.Integral():
                return _call("integral", self.tree(node.series), x)
            case nodes.Generating():
                inner = self.bound("kjim")
                term = _product(inner.tree(node.sequence), Power(x, Name(inner.letter)))
                return _call("sum", term, Name(inner.letter), literal(node.first), Name("oo"))
            case nodes.DifferentialDefinition() | nodes.AlgebraicDefinition():
                return _call(node.name, x)
        raise TypeError(node)


def _call(name: str, *arguments: Expression) -> Expression:
    return Call(name, arguments)


def _equal(left: Expression, right: Expression) -> Clause:
    return Clause((left, right), ("=",))


def _power(base: Expression, exponent: int) -> Expression:
    return base if exponent == 1 else Power(base, literal(exponent))


def _sum(terms: Sequence[Expression]) -> Expression:
    flat = [part for term in terms for part in (term.terms if isinstance(term, Add) else (term,))]
    return flat[0] if len(flat) == 1 else Add(tuple(flat))


def _product(left: Expression, right: Expression) -> Expression:
    """Grouped from the left, as a*b/c is read, so that it needs no brackets."""
    if isinstance(right, Divide):
        return Divide(_product(left, right.numerator), right.denominator)
    if isinstance(right, Multiply):
        return reduce(_product, right.factors, left)
    return Multiply((*left.factors, right) if isinstance(left, Multiply) else (left, right))
