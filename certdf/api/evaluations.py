"""Values and integrals, with what is known of how they relate to the formula that was typed."""

import re
from html import escape
from typing import Any

from certdf.algebra.numbers import Number
from certdf.algebra.ratio import T
from certdf.api.certified import Certified
from certdf.api.enclosures import Enclosure
from certdf.continuation.integrals import has_typed_antiderivative
from certdf.continuation.values import centre_of, certify_value
from certdf.errors import CertdfError, Rejected, Undecided
from certdf.holonomic.expressions import build, functions, nodes
from certdf.holonomic.expressions.nodes import Node
from certdf.holonomic.expressions.text import Names

_BRANCH_CHECK = "principal values: "
_NO_ENCLOSURE = re.compile(r"no enclosure for the (\w+) node")
_NOT_ENCLOSED = {
    "derivative": "a derivative",
    "integral": "an integral",
    "generating": "an infinite sum",
    "differential": "a series given by a differential equation",
    "algebraic": "a series given by an algebraic equation",
}
_OTHER_BRANCH = "this is the series at {} continued along the path; the formula's principal value may differ"
_CONTINUED_SUM = "a power series is continued analytically from {} here; as a sum it may diverge"


class Evaluation(Certified[Enclosure]):
    """A certified value or integral."""

    def __init__(self, node: Node, centre: Number, data: dict[str, Any]) -> None:
        super().__init__(lambda facts: Enclosure(**facts["ball"]), data, False)
        self._centre = str(centre)
        self._hides_cuts = _hides_cuts(node)
        self._has_cuts = _has_cuts(node)
        self._has_sums = any(isinstance(part, nodes.Generating) for part in nodes.walk(node))

    @property
    def as_typed(self) -> bool:
        """Whether this is known to be the value of the formula itself, with principal branches and convergent sums."""
        return self.note is None

    @property
    def note(self) -> str | None:
        """Why `as_typed` is false."""
        principal, sums = not self._has_cuts, self._has_sums
        if self._theorem is not None and self._facts["principal"]:
            principal, sums = not self._hides_cuts, "sum" in self._facts["continued"]
        notes = [_OTHER_BRANCH] * (not principal) + [_CONTINUED_SUM] * sums
        return ". Also, ".join(note.format(self._centre) for note in notes) or None

    def __repr__(self) -> str:
        return super().__repr__() + ("" if self.note is None else f"  # {self.note}")

    def _repr_html_(self) -> str:
        return super()._repr_html_() + ("" if self.note is None else f"<p>{escape(self.note)}</p>")


def certified_value(node: Node, centre: Number, data: dict[str, Any], verify: bool) -> Evaluation:
    """The claim that the value is the principal one if the verifier accepts that, and otherwise the plain claim."""
    if verify or not _has_cuts(node):
        result = Evaluation(node, centre, {**data, "claim": {**data["claim"], "principal": True}})
        if not verify or _branch_objection(result) is None:
            return result
    result = Evaluation(node, centre, data)
    if verify:
        _branch_objection(result)
    return result


def certified_integral(integrand: Node, names: Names, data: dict[str, Any], verify: bool) -> Evaluation:
    """Only the verifier looks at branch cuts, so it runs on an integrand that has one even if `verify` is false."""
    centre = centre_of(integrand, names)
    result, objection = Evaluation(integrand, centre, data), None
    if _hides_cuts(integrand):
        objection = "it has both a root of its variable and another function with a branch cut"
    elif verify or _has_cuts(integrand):
        objection = _branch_objection(result)
    if objection is not None:
        advice = ". To integrate that series, evaluate integral(f, z) at each bound and subtract"
        raise Undecided(
            f"cannot show that the integrand, with principal branches, is its series continued from {centre}:"
            f" {_in_plain_words(objection)}{advice * has_typed_antiderivative(integrand, names)}"
        )
    return result


def is_shown_principal(node: Node, names: Names, path: list[Number]) -> bool:
    """The verifier is asked about 0 times the node, which has the same cuts, and has a value at every point."""
    if not _has_cuts(node):
        return True
    product = nodes.Multiply(build.constant("series", 0), node)
    try:
        data = certify_value(product, names, [path], 1)
        result = Evaluation(product, path[0], {**data, "claim": {**data["claim"], "principal": True}})
        return not _hides_cuts(node) and _branch_objection(result) is None
    except CertdfError:
        return False


def _in_plain_words(objection: str) -> str:
    """The verifier names the kind of node that it cannot follow, and the user knows only the formula."""
    if (found := _NO_ENCLOSURE.search(objection)) is None:
        return objection
    part = _NOT_ENCLOSED.get(found[1], "this formula")
    return (
        f"certdf cannot bound {part} inside a root, a logarithm or another function with a branch cut,"
        " so it cannot tell whether the path meets that cut"
    )


def _branch_objection(result: Evaluation) -> str | None:
    """Run the verifier. Any other rejection than that of the principal values is a bug."""
    try:
        result.verify()
    except (Rejected, Undecided) as error:
        _, is_branch, reason = str(error).partition(_BRANCH_CHECK)
        if is_branch:
            return reason
        if isinstance(error, Rejected):
            raise Undecided(f"the verifier rejects certdf's own certificate, which is a bug: {error}") from error
        raise
    return None


def _has_cuts(root: Node) -> bool:
    return any(map(_has_cut, nodes.walk(root)))


def _has_cut(node: Node) -> bool:
    if isinstance(node, nodes.Compose):
        return _has_cuts(node.outer)
    if isinstance(node, nodes.Raise):
        return node.exponent.integer() is None
    if isinstance(node, nodes.Function):
        cut = functions.ROWS[node.name].cut(T, node.upper, node.lower)
        return node.name in ("log", "hypergeom") or cut.degree() > 0
    return isinstance(node, nodes.Integral)


def _is_root_of_variable(node: Node, degree: int) -> bool:
    """Whether this was a power of c*z with c > 0, which is that of z times a positive number."""
    match node:
        case nodes.Raise(nodes.Polynomial(_, base), exponent) if exponent.rational() is not None:
            return ((base / T**degree).rational() or 0) > 0
    return False


def _hides_cuts(root: Node) -> bool:
    """A formula with a q-th root of z has become a sum over the terms of f(z^q), where the verifier sees no cut."""
    for node in nodes.walk(root):
        match node:
            case nodes.Generating(nodes.Reindex(nodes.Coefficients(inflated), (degree, 0))) if degree > 1:
                if any(_has_cut(part) and not _is_root_of_variable(part, degree) for part in nodes.walk(inflated)):
                    return True
    return False
