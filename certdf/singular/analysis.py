"""The dominant singularities of a closed form, their shares of its coefficients, and the certificate for them."""

from typing import Any, NamedTuple

from flint import acb, arb, ctx, fmpq

from certdf import limits, progress
from certdf.algebra.decimals import BITS_PER_DIGIT, decade, nearest_integer
from certdf.errors import LimitExceeded, Undecided
from certdf.holonomic import nodes
from certdf.holonomic.encoding import Encoder, Json
from certdf.holonomic.solutions import require_power_series
from certdf.holonomic.text import Names
from certdf.holonomic.workspace import Workspace
from certdf.singular import search
from certdf.singular.functions import ClosedForm, Function
from certdf.singular.local import Neighbourhood, TooShort
from certdf.singular.search import Point
from certdf.singular.transfer import Share, Size, share_of

DIGITS = limits.Limit("the number of digits in the expansion of a closed form", 3000)
LENGTH = limits.Limit("the number of terms of a local expansion", 72)

_SPARE_BITS = 160
_SPARE_TERMS = 3  # so that the verifier's expansions reach as far as these
_LONGEST_CANCELLATION = 15
_TIE = 1e-20


class NoSingularity(Undecided):
    """None is found at a finite distance."""


class Analysed(NamedTuple):
    """`dominant` are the last of the shares: those on the first circle with a term that is certainly there."""

    shares: list[Share]
    dominant: list[Share]
    radius: fmpq
    length: int

    @property
    def sizes(self) -> list[Size]:
        """Those above every error on the dominant circle, the largest first."""
        errors = [share.error for share in self.dominant if share.error]
        sizes = {size for share in self.dominant for size in share.monomials if all(size > error for error in errors)}
        return sorted(sizes, reverse=True)


class SingularAnalyser:
    def __init__(self, form: ClosedForm, names: Names, digits: int) -> None:
        DIGITS.check(digits)
        powers = (node.exponent.rational() for node in nodes.walk(form.series) if isinstance(node, nodes.Raise))
        if any(abs(exponent or 0) >= 10**6 for exponent in powers):
            raise LimitExceeded("an exponent in a closed form is past the limit of 10^6, which no effort raises")
        self.form, self.workspace = form, Workspace(Names("n", names.variable if names.variable in "xt" else "z"))
        self.accuracy = int(digits * BITS_PER_DIGIT) + _SPARE_BITS
        self.precision = self.accuracy + 64
        self.workspace.admit(form.series)
        require_power_series(form.series, self.workspace.terms)
        self.function = Function(form.series, self.workspace.terms)
        self._candidates: list[Point] | None = None

    def analyse(self, count: int = 1, exponent: float | None = None) -> Analysed:
        """With `count` sizes of terms if there are so many, and an error below n^exponent."""
        length = 6
        while True:
            progress.report(f"expanding to {length} terms at the singular points")
            try:
                with ctx.workprec(self.precision):
                    found = self._analysed(length)
            except TooShort:
                if length * 3 // 2 > LENGTH.most:
                    raise
            else:
                errors = [share.error for share in found.dominant if share.error]
                is_deep = exponent is None or all(error[0] < exponent for error in errors)
                sizes = found.sizes
                # The terms that are asked for may all be 0.
                is_long = len(sizes) >= count or bool(sizes and errors and max(errors)[0] <= sizes[0][0] - count)
                if not errors or (is_long and is_deep):
                    return found
            LENGTH.check(length := length * 3 // 2)

    def _analysed(self, length: int) -> Analysed:
        if self._candidates is None:
            self._candidates = search.candidates(self.form.series, self.workspace.terms)
        shares: list[Share] = []
        modulus: arb | None = None
        beyond = None
        for candidate in self._candidates:
            if modulus is not None and abs(candidate.near) > modulus * (1 + arb(1e-11)):
                beyond = abs(candidate.near)
                break
            point = candidate.refined(self.workspace.terms, self.accuracy)
            near = Neighbourhood(point, length)
            local = self.function(near)
            if local.terms and local.error and not near.is_branch_point:  # every term of a pole is needed
                LENGTH.check(max(int(-min(local.terms)[0]), 0))
            shares.append(share_of(point, local, near.is_branch_point))
            if modulus is None and (shares[-1].certain or near.is_branch_point):
                modulus = abs(point.near)
        if modulus is None:
            raise NoSingularity("no singularity is found")
        dominant = [share for share in shares if abs(share.point.near) > modulus * (1 - arb(_TIE))]
        if not any(share.certain for share in dominant):
            failure = TooShort if length < _LONGEST_CANCELLATION * limits.current_effort() else Undecided
            raise failure("the nearest branch point adds no term that is certainly not 0")
        margin = (modulus / 4 if beyond is None else (modulus / 4).min((beyond - modulus) / 2)).mid()
        unit = fmpq(10) ** decade(margin / 2)
        return Analysed(shares, dominant, nearest_integer((modulus + margin) / unit) * unit, length)

    def certificate(self, found: Analysed, claim: dict[str, Any]) -> Json:
        encoder = Encoder(self.workspace)
        with ctx.workprec(self.precision):
            points = [p.encoded(encoder.position(p.node) if p.node else None) for p, _, _ in found.shares]
        analysis = {
            "series": encoder.position(self.form.series),
            "egf": self.form.egf,
            "radius": str(found.radius),
            "length": found.length + _SPARE_TERMS,
            "precision": self.accuracy,
            "points": points,
        }
        return encoder.certificate({"kind": claim["kind"], "analysis": analysis, **claim})


def scale_of(shares: list[Share]) -> acb:
    """A constant of the largest size that is certainly there."""
    return max(((size, share.monomials[size]) for share in shares for size in share.certain), key=lambda p: p[0])[1]
