"""The guards of a formula, and the conditions that its nodes alone decide (spec/numerical.md, Principal values)."""

from functools import cache
from typing import NamedTuple

from flint import fmpq

from ..kernel.budget import PIECES, Budget
from ..kernel.node import Node
from ..kernel.stops import require
from .rational_parts import children
from .series_limits import has_pole

# The outer series of nested compositions are read at these inner ones, the innermost last.
Substitutions = tuple[Node, ...]

# Polynomials in x, from degree 0 up. The function is analytic at x unless its polynomial is real and at most 0.
ITSELF = [0, 1]
CUTS = {
    "log": ITSELF,
    "asin": [1, 0, -1],
    "acos": [1, 0, -1],
    "atanh": [1, 0, -1],
    "atan": [1, 0, 1],
    "asinh": [1, 0, 1],
    "hypergeom": [1, -1],
}
CONTINUED = {"generating": "sum", "differential": "equation", "algebraic": "equation"}


class Guard(NamedTuple):
    """This polynomial in `argument` must stay off the negative axis and 0, or for a divisor off 0 alone."""

    owner: Node
    argument: Node
    inner: Substitutions
    polynomial: list[int]
    is_divisor: bool = False


class Formula(NamedTuple):
    """A series node, its guards with the innermost first, and the kinds of its nodes that are only continued."""

    root: Node
    guards: list[Guard]
    continued: list[str]


def unwrapped(node: Node) -> Node:
    """A sum of one term is that term."""
    while node.keys["op"] == "add" and len(node.keys["terms"]) == 1:
        (node,) = node.keys["terms"]
    return node


def formula_of(root: Node, is_straight: bool, budget: Budget) -> Formula:
    """This checks conditions 3 and 4, and that part of 2 which needs no direction.

    `is_straight` says that each path is at most one segment from 0, as that of an inner integral is.
    """
    walk = GuardWalk(is_straight, budget)
    walk.visit(root, (), False)
    return Formula(root, list(walk.guards.values()), sorted(walk.continued))


class GuardWalk:
    """Each node has at most one guard for each chain of compositions under which it stands."""

    def __init__(self, is_straight: bool, budget: Budget) -> None:
        self.is_straight, self.budget = is_straight, budget
        self.guards: dict[tuple[Node, Substitutions], Guard] = {}
        self.continued: set[str] = set()
        self.visit, self.has_pole = cache(self.first_visit), cache(has_pole)

    def first_visit(self, node: Node, inner: Substitutions, integrated: bool) -> bool:
        """Collect the guards in the node, and say whether it has any, including those that were collected before."""
        self.budget.spend(PIECES, 1)
        keys, op = node.keys, node.keys["op"]
        if op in CONTINUED:
            self.continued.add(CONTINUED[op])
            right = keys.get("right")
            return right is not None and self.visit(right, inner, integrated)
        if op == "compose":
            in_inner = self.visit(keys["inner"], inner, integrated)
            in_outer = self.visit(keys["outer"], (*inner, keys["inner"]), integrated)
            return in_inner or in_outer
        if op == "integral":
            return self.visit_integrand(keys["series"], inner)
        in_children = [self.visit(child, inner, integrated) for child in children(node)]
        guard = cut_guard(node, inner)
        if guard is None and integrated:
            guard = self.pole_guard(node, inner)
        if guard is not None:
            self.guards[node, inner] = guard
        return guard is not None or any(in_children)

    def visit_integrand(self, integrand: Node, inner: Substitutions) -> bool:
        """Condition 3: it has no pole at 0, and it has no guard unless the integral follows the path."""
        has_guard = self.visit(integrand, inner, True)
        require(not self.has_pole(integrand), "an inner integral diverges at 0")
        follows_path = self.is_straight and not inner
        require(follows_path or not has_guard, "an inner integral may take another way than the path")
        return has_guard

    def pole_guard(self, node: Node, inner: Substitutions) -> Guard | None:
        """Under an integral even a pole matters. A monomial is 0 only at 0, where a node with no pole is analytic."""
        keys = node.keys
        if keys["op"] == "divide":
            divisor = keys["denominator"]
        elif keys["op"] == "raise" and keys["exponent"] < 0:
            divisor = keys["base"]
        else:
            return None
        if is_monomial(divisor) and not self.has_pole(node):
            return None
        return Guard(node, divisor, inner, ITSELF, is_divisor=True)


def cut_guard(node: Node, inner: Substitutions) -> Guard | None:
    """The guard of a root or of a named function that has a branch cut."""
    keys = node.keys
    if keys["op"] == "raise":
        require(isinstance(keys["exponent"], fmpq), "an exponent is not rational")
    if is_root(node):
        require(not (inner and keys["valuation"]), "a substituted radicand is 0 or infinite at 0")
        return Guard(node, keys["base"], inner, ITSELF)
    if keys["op"] == "function" and has_cut(node):
        return Guard(node, keys["argument"], inner, CUTS[keys["name"]])
    return None


def is_root(node: Node) -> bool:
    """Whether it is a `raise` whose exponent, which must be rational, is no integer."""
    return node.keys["op"] == "raise" and node.keys["exponent"].q > 1


def is_monomial(node: Node) -> bool:
    return node.keys["op"] == "polynomial" and len(node.keys["value"].coefficients) == 1


def has_cut(function: Node) -> bool:
    """A hypergeometric series is entire if it terminates or has few upper parameters. Condition 4 rejects too many."""
    name, upper, lower = function.keys["name"], function.keys["upper"], function.keys["lower"]
    if name != "hypergeom":
        return name in CUTS
    terminates = any(isinstance(a, fmpq) and a.q == 1 and a <= 0 for a in upper)
    if terminates or len(upper) <= len(lower):
        return False
    require(len(upper) == len(lower) + 1, "a hypergeometric series diverges")
    return True
