"""Nodes written in the input language."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import chain, count
from math import factorial
from typing import NamedTuple

from certdf.algebra.operators import free_indices
from certdf.algebra.ratio import ONE, VARIABLE, Ratio, T, horner
from certdf.holonomic.expressions import nodes
from certdf.holonomic.expressions.nodes import Line, Node

_SUM, _PRODUCT, _POWER, _ATOM = range(4)
_BRIEF = 80
_LARGEST_FACTORED = 30


@dataclass(frozen=True)
class Names:
    index: str = "n"
    variable: str = "z"


class _Text(NamedTuple):
    text: str
    level: int

    def within(self, level: int) -> str:
        return self.text if self.level >= level else f"({self.text})"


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


def expression(node: Node, names: Names) -> str:
    """The node as a formula, in which definitions appear by name."""
    letter = names.index if node.kind == "sequence" else names.variable
    taken = parameters(node) | {part.name for part in nodes.walk(node) if isinstance(part, nodes.Definition)}
    return _Printer(names, taken | {names.index, names.variable}).show(node, letter).text


def brief(node: Node, names: Names) -> str:
    sizes: dict[Node, int] = {}
    for part in nodes.walk(node):
        sizes[part] = 1 + sum(sizes[child] for child in part.children)
    if sizes[node] > 1000:
        return "a large subexpression"
    text = expression(node, names)
    return text if len(text) <= _BRIEF else text[: _BRIEF - 3] + "..."


def summand_factor(node: nodes.DefiniteSum, factor: nodes.SummandFactor, names: Names) -> tuple[str, str]:
    """The name of the summation index, and the factor."""
    k = unused_name("kjim", parameters(node) | {names.index, names.variable})
    return k, _summand(ONE, [factor], T, k, names.index).text


def _summand(polynomial: Ratio, factors: Iterable[nodes.SummandFactor], n: Ratio, k: str, x: str) -> _Text:
    sides: tuple[list[str], list[str]] = [] if polynomial == 1 else [_ratio(polynomial, x).within(_PRODUCT)], []
    for name, forms, exponent in factors:
        shown = [_ratio(form.per_n * n + form.per_k * Ratio.symbol(k) + form.constant, x) for form in forms]
        if name in ("power", "factorial"):
            joined = "^".join(argument.within(_ATOM) for argument in shown)
            base = _Text(joined + ("!" if name == "factorial" else ""), _POWER)
        else:
            base = shown[0] if name == "linear" else _call(name, *shown)
        sides[exponent < 0].append(base.within(_POWER) if exponent**2 == 1 else f"{base.within(_ATOM)}^{abs(exponent)}")
    above, below = "*".join(sides[0]) or "1", "*".join(sides[1])
    return _Text(above + (f"/({below})" if len(sides[1]) > 1 else f"/{below}" if below else ""), _PRODUCT)


def definition(node: nodes.Definition, names: Names) -> str:
    """A complete definition, which the input language reads back."""
    name, z = node.name, names.variable
    if isinstance(node, nodes.RecurrenceDefinition):
        n, first = names.index, node.initial[0][0]
        unknowns = [f"{name}({(T + node.offset + shift).text(n)})" for shift in range(len(node.coefficients))]
        equation = _equation(node.coefficients, unknowns, n, node.right, names)
        if node.valid_from + node.offset != first or not node.coefficients[0]:
            equation += f" for {n} >= {node.valid_from}"
        return "; ".join([equation, *(f"{name}({index}) = {_ratio(value, n).text}" for index, value in node.initial)])
    orders = range(len(node.coefficients))
    # Without an argument, the reader would take the first of z, x and t that occurs for the variable.
    at = f"({z})" if z not in ("z", "x", "t") or parameters(node) & {"z", "x", "t", "n"} else ""
    if isinstance(node, nodes.AlgebraicDefinition):
        powers = ["" if power == 0 else name + at if power == 1 else f"{name}{at}^{power}" for power in orders]
        equation = _equation(node.coefficients, powers, z, None, names)
        # With another letter, only the O-term keeps y(w) from being read as a sequence.
        by_values = len(node.initial) == 1 and z in ("z", "x", "t")
    else:
        derivatives = [name + "'" * order + at if order < 5 else f"diff({name}{at}, {z}, {order})" for order in orders]
        equation = _equation(node.coefficients, derivatives, z, node.right, names)
        by_values = 0 < len(node.initial) < 5 and free_indices(node.coefficients) == list(range(len(node.initial)))
    if by_values:
        values = (_ratio(c * factorial(order), z).text for order, c in enumerate(node.initial))
        return "; ".join([equation, *(name + "'" * order + f"(0) = {value}" for order, value in enumerate(values))])
    monomials = [_ratio(c * T**power, z) for power, c in enumerate(node.initial) if c]
    remainder = _Text(f"O({(T ** len(node.initial)).text(z)})", _ATOM)
    return f"{equation}; {name}{at} = {_sum([*monomials, remainder]).text}"


def _equation(coefficients: Sequence[Ratio], unknowns: Sequence[str], x: str, right: Node | None, names: Names) -> str:
    pairs = zip(reversed(coefficients), reversed(unknowns), strict=True)
    left = _sum([_factored(coefficient, x, unknown) for coefficient, unknown in pairs if coefficient])
    return f"{left.text} = {0 if right is None else expression(right, names)}"


def _factored(value: Ratio, x: str, unknown: str) -> _Text:
    factors = value.factors() if len(value.num) <= _LARGEST_FACTORED else [(value.numerator, 1)]
    texts = []
    for factor, multiplicity in sorted(factors, key=lambda pair: (len(pair[0].num), pair[0].text(x))):
        value /= factor**multiplicity
        texts.append(_ratio(factor, x).within(_ATOM) + (f"^{multiplicity}" if multiplicity > 1 else ""))
    texts += [unknown] if unknown else []
    sign = "-" if value.num.leading_coefficient() < 0 else ""
    if value not in (1, -1) or not texts:
        texts.insert(0, _ratio(-value if sign else value, x).within(_PRODUCT))
    return _Text(sign + "*".join(texts), _SUM if sign else _PRODUCT)


def _ratio(value: Ratio, x: str) -> _Text:
    if not value.den.is_one():
        above, below = _ratio(value.numerator, x), _ratio(value.denominator, x)
        text = f"{above.text if len(value.num) == 1 else above.within(_PRODUCT)}/{below.within(_POWER)}"
        return _Text(text, _SUM if text[0] == "-" else _PRODUCT)
    text = value.text(x)
    if len(value.num) > 1 or text[0] == "-":
        return _Text(text, _SUM)
    return _Text(text, _PRODUCT if "*" in text else _POWER if "^" in text else _ATOM)


def _sum(terms: Sequence[_Text]) -> _Text:
    if len(terms) == 1:
        return terms[0]
    rest = (f" - {term.text[1:]}" if term.text[0] == "-" else f" + {term.text}" for term in terms[1:])
    return _Text(terms[0].text + "".join(rest), _SUM)


def _call(name: str, *arguments: object) -> _Text:
    return _Text(f"{name}({', '.join(a.text if isinstance(a, _Text) else str(a) for a in arguments)})", _ATOM)


@dataclass(frozen=True)
class _Printer:
    names: Names
    taken: frozenset[str]

    def _bound(self, letters: str) -> tuple[str, "_Printer"]:
        letter = unused_name(letters, self.taken)
        return letter, _Printer(self.names, self.taken | {letter})

    def show(self, node: Node, x: str, at: Line = Line(1, 0)) -> _Text:  # noqa: B008
        """The node in the variable x; a sequence is shown at the index at(x)."""
        here = at.step * T + at.offset

        def child(part: Node) -> _Text:
            return self.show(part, x, at)

        def index(line: Line) -> _Text:
            return _ratio(line.step * here + line.offset, x)

        match node:
            case nodes.Polynomial(of="series") if node.value:
                return _sum([_ratio(c * T**power, x) for power, c in enumerate(node.value.coefficients()) if c])
            case nodes.Polynomial():
                return _ratio(node.value.substitute(here), x)
            case nodes.Add():
                return _sum([child(term) for term in node.terms])
            case nodes.Negate():
                return _Text("-" + child(node.operand).within(_PRODUCT), _SUM)
            case nodes.Multiply():
                return _Text(f"{child(node.left).within(_PRODUCT)}*{child(node.right).within(_PRODUCT)}", _PRODUCT)
            case nodes.Divide():
                above, below = child(node.numerator), child(node.denominator)
                return _Text(f"{above.within(_PRODUCT)}/{below.within(_POWER)}", _PRODUCT)
            case nodes.Raise() if node.exponent * 2 == 1:
                return _call("sqrt", child(node.base))
            case nodes.Power() | nodes.Raise():
                exponent = _ratio(Ratio.of(node.exponent), x)
                return _Text(f"{child(node.base).within(_ATOM)}^{exponent.within(_ATOM)}", _POWER)
            case nodes.Named(name="geometric", argument=Ratio() as base):
                return _Text(f"{_ratio(base, x).within(_ATOM)}^{_ratio(here, x).within(_ATOM)}", _POWER)
            case nodes.Named(name="factorial"):
                return _Text(_ratio(here, x).within(_ATOM) + "!", _POWER)
            case nodes.Named():
                return _call(node.name, _ratio(here, x), *([] if node.argument is None else [_ratio(node.argument, x)]))
            case nodes.Binomial():
                return _call("binomial", _ratio(node.top_step * here + node.top_offset, x), index(node.bottom))
            case nodes.Pochhammer():
                return _call("pochhammer", _ratio(node.base_step * here + node.base_offset, x), index(node.length))
            case nodes.Reindex():
                return self.show(node.sequence, x, Line(node.index.step * at.step, node.index.at(at.offset)))
            case nodes.PartialSum():
                k, inner = self._bound("kjim")
                return _call("sum", inner.show(node.summand, k), k, index(node.lower), index(node.upper))
            case nodes.DefiniteSum():
                k = self._bound("kjim")[0]
                polynomial = horner((c.substitute(here) for c in node.polynomial), Ratio.symbol(k))
                summand = _summand(polynomial, node.factors, here, k, x)
                return _call("sum", summand, k, index(node.lower), index(node.upper))
            case nodes.Interlace():
                whole = _call("interlace", *(self.show(strand, x) for strand in node.strands))
                return whole if here == T else _call("subs", whole, x, _ratio(here, x))
            case nodes.Coefficients():
                z, inner = (self.names.variable, self) if x == self.names.index else self._bound("wvu")
                return _call("coefficient", inner.show(node.series, z), z, _ratio(here, x))
            case nodes.RecurrenceDefinition():
                return _call(node.name, _ratio(here, x))
        return self._series(node, x)

    def _series(self, node: Node, z: str) -> _Text:
        match node:
            case nodes.Function():
                upper, lower = (", ".join(_ratio(c, z).text for c in row) for row in (node.upper, node.lower))
                extra = {"hypergeom": [f"[{upper}]", f"[{lower}]"], "besselj": [upper]}.get(node.name, [])
                return _call(node.name, *extra, self.show(node.argument, z))
            case nodes.Compose():
                return _call("subs", self.show(node.outer, z), z, self.show(node.inner, z))
            case nodes.Derivative():
                return _call("diff", self.show(node.series, z), z)
            case nodes.Integral():
                return _call("integral", self.show(node.series, z), z)
            case nodes.Generating():
                k, inner = self._bound("kjim")
                return _call("sum", f"{inner.show(node.sequence, k).within(_PRODUCT)}*{z}^{k}", k, node.first, "oo")
            case nodes.DifferentialDefinition() | nodes.AlgebraicDefinition():
                return _call(node.name, z)
        raise TypeError(node)


def scalar(value: Ratio) -> str:
    """A constant, with no more parentheses than it needs."""
    return _ratio(value, "").text
