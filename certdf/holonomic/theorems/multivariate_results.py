"""Deciding an identity in several integer variables."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import count, islice
from typing import NamedTuple

from certdf.algebra.ratio import Ratio
from certdf.errors import LimitExceeded, Undecided
from certdf.holonomic.closure import multivariate_forms
from certdf.holonomic.closure.workspace import Workspace
from certdf.holonomic.expressions import multivariate_terms as terms
from certdf.holonomic.expressions.linear_forms import Linear, variable
from certdf.holonomic.expressions.text import Names
from certdf.holonomic.multivariate.induction import Goal, Suspects
from certdf.holonomic.multivariate.lemmas import Proof
from certdf.holonomic.multivariate.regions import Region
from certdf.holonomic.multivariate.values import NoValue, Point
from certdf.holonomic.theorems.distinctness import require_distinct
from certdf.holonomic.theorems.encoding import Encoder, Json
from certdf.holonomic.unrolling.multivariate import PointValues, absence, obstacle
from certdf.holonomic.unrolling.terms import UndefinedTerm

_FIRST_LOOK, _LAST_RESORT = 30, 600


class Identity(NamedTuple):
    """`whole` has the difference of the sides as its term. A point that is not `admitted` refutes nothing."""

    left: terms.Term
    right: terms.Term
    whole: terms.Multivariate
    variables: tuple[str, ...]
    bounds: tuple[Linear, ...]
    admitted: Callable[[Point], bool]


def _first_points(region: Region, free: int) -> Iterator[Point]:
    """By rising distance from the least values of the variables, or from 0 for one that has none."""
    lows = [_least(region, position) for position in range(free)]

    def spread(size: int, places: int) -> Iterator[Point]:
        for first in range(size + 1) if places > 1 else (size,):
            yield from ((first, *rest) for rest in (spread(size - first, places - 1) if places > 1 else [()]))

    def placed(x: int, low: int | None) -> int:
        return (x + 1) // 2 * (-1) ** x if low is None else low + x

    shells = islice((point for size in count() for point in spread(size, free)), 50 * _LAST_RESORT)
    return filter(region.holds_point, (tuple(map(placed, point, lows)) for point in shells))


def _least(region: Region, position: int) -> int | None:
    x, low, high = variable(position), -(10**6), 10**6
    if not region.implies(x.minus(low)):
        return None
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if region.implies(x.minus(middle)) else (low, middle)
    return low


class _Decision:
    def __init__(self, identity: Identity, names: Names) -> None:
        self.identity, self.workspace = identity, Workspace(names)
        for sequence in identity.whole.sequences:
            self.workspace.admit(sequence)
        self.region, self.free = Region(identity.bounds), len(identity.variables)
        self.values = PointValues(identity.whole, self.workspace.value, names)

    def place(self, point: Point) -> str:
        return ", ".join(f"{name} = {x}" for name, x in zip(self.identity.variables, point, strict=False))

    def sides_at(self, point: Point) -> list[Ratio]:
        identity = self.identity
        try:
            return [Ratio.of(self.values.of(side, point, identity.variables)) for side in identity[:2]]
        except NoValue as missing:
            reason = absence(missing, identity.whole, self.workspace.names, identity.variables)
        except UndefinedTerm as error:
            reason = str(error)
        raise UndefinedTerm(f"the claim is undefined at {self.place(point)}: {reason}")

    def refutation(self, points: Iterable[Point]) -> Json | None:
        for point in filter(self.identity.admitted, points):
            left, right = self.sides_at(point)
            if left != right:
                require_distinct(left, right)
                return self.certificate("difference", None, point=list(point), values=[left, right])
        return None

    def proof(self) -> Json:
        whole = self.identity.whole
        if part := multivariate_forms.doubtful_part(whole.term, whole.sequences, self.region):
            raise Undecided(obstacle(part, whole, self.workspace.names, self.identity.variables))
        prover = multivariate_forms.prover_for(self.workspace, whole, self.free)
        try:
            return self.certificate("identity", prover.prove(Goal(whole.term, {}, self.region)))
        except Suspects as found:
            if refutation := self.refutation(filter(self.region.holds_point, found.points)):
                return refutation
            place = self.place(found.points[0])
        raise Undecided(f"the claim fails near {place}, but only where the assumptions on its symbols exclude that")

    def certificate(self, kind: str, proof: Proof | None, **keys: object) -> Json:
        identity, whole = self.identity, self.identity.whole
        encoder = Encoder(self.workspace, *whole.sequences, beside=whole, reserved=identity.variables)
        inner = encoder.term_encoder(whole, identity.variables, proof)
        claim = inner.statement(list(map(encoder.position, whole.sequences)), left=identity.left, right=identity.right)
        claim |= {"kind": f"multivariate_{kind}", "free": self.free, "region": inner.encoded(self.region.forms)}
        claim |= {"proof": inner.proof()} if kind == "identity" else {key: inner.encoded(keys[key]) for key in keys}
        return encoder.certificate(claim)


def decide(identity: Identity, names: Names) -> Json:
    """The certificate of the identity, or of a point where it fails."""
    decision = _Decision(identity, names)
    points = _first_points(decision.region, decision.free)
    if refutation := decision.refutation(islice(points, _FIRST_LOOK)):
        return refutation
    try:
        return decision.proof()
    except Undecided as reason:
        with suppress(LimitExceeded):
            if refutation := decision.refutation(islice(points, _LAST_RESORT)):
                return refutation
            reason = type(reason)(f"{reason}. The two sides agree at the first points, which proves nothing")
        raise reason from None
