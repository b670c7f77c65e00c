"""Power series that are written with Bessel functions of a fractional order, such as besselj(1/2, z)/sqrt(z)."""

from contextlib import suppress
from dataclasses import replace
from functools import cache

from certdf.algebra import constants
from certdf.algebra.ratio import ONE
from certdf.errors import CertdfError
from certdf.holonomic.expressions import build, nodes
from certdf.holonomic.expressions.nodes import Node
from certdf.holonomic.expressions.text import Names
from certdf.holonomic.theorems import proving
from certdf.holonomic.theorems.ramification import without_roots
from certdf.holonomic.unrolling.terms import Terms


def without_bessel_fronts(node: Node, names: Names) -> Node:
    """The node itself or, if the powers in front of its Bessel functions cancel, the power series that it is."""
    series = Terms(names).series

    @cache
    def opened(part: Node) -> Node:
        match part:
            case nodes.Function() if series.is_branch_of_bessel(part):
                return _as_hypergeometric(part)
            case nodes.Add():
                return nodes.Add(tuple(map(opened, part.terms)))
            case nodes.Negate() | nodes.Multiply() | nodes.Divide():
                return type(part)(*map(opened, part.children))
            case nodes.Power():
                return replace(part, base=opened(part.base))
        return part

    with suppress(CertdfError):
        if (written := opened(node)) != node and (plain := without_roots(written, names)) is not written:
            is_same = proving.decide(node, written, 0, names)["claim"]["kind"].endswith("identity")
            return plain if is_same else node
    return node


def _as_hypergeometric(bessel: nodes.Function) -> Node:
    (order,), argument = bessel.upper, bessel.argument
    quarter = build.constant("series", (-ONE if bessel.name == "besselj" else ONE) / 4)
    rest = nodes.Function("hypergeom", build.multiply(quarter, build.power(argument, 2)), (), (order + 1,))
    scale = build.constant("series", 1 / (constants.power(2, order) * constants.value("Gamma", order + 1)))
    return build.multiply(build.multiply(scale, build.power(argument, order)), rest)
