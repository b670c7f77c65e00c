"""An expansion from singularities, as a claim and as a formula with real terms."""

from typing import Any, NamedTuple

from flint import acb, arb, ctx, fmpq

from certdf.algebra.decimals import claimed_ball, decade
from certdf.singular.analysis import Analysed, SingularAnalyser, scale_of
from certdf.singular.transfer import Share, Size

Ball = dict[str, str]


class SingularExpansion(NamedTuple):
    formula: str
    doubts: list[str]
    leading: str | None
    error: str
    constants: list[Ball]
    certificate: dict[str, Any]


def decimals(value: acb, digits: int, scale: arb | None = None) -> Ball:
    """To so many digits of the value itself, or of `scale` if the value may be 0."""
    size = scale if scale is not None and value.contains(0) else abs(value)
    unit = max(decade(size) - digits, decade((value.rad() * 8).max(size / arb(10) ** (digits + 9))) + 1)
    return claimed_ball(value, unit)


def expand(analyser: SingularAnalyser, order: int, digits: int) -> SingularExpansion:
    found = analyser.analyse(order + 1)
    sizes, errors = found.sizes, [share.error for share in found.dominant if share.error]
    first = sizes.index(max(size for share in found.dominant for size in share.certain if size in sizes))
    error = sizes[first + order] if len(sizes) > first + order else max(errors, default=None)
    with ctx.workprec(analyser.precision):
        writer = _Writer(digits, abs(scale_of(found.dominant)), analyser.form.egf)
        shares = [writer.claimed(share, error if share in found.dominant else share.error) for share in found.shares]
        certificate = analyser.certificate(found, {"kind": "singular_expansion", "shares": shares})
        shown = [
            (share, size) for share in found.shares for size in share.monomials if _is_shown(found, share, size, error)
        ]
        is_doubtful = first > 0 or any(share not in found.dominant for share, _ in shown)
        leading = [(share, size) for share, size in shown if size == sizes[first]]
        level = writer.level(abs(found.dominant[0].rate)) if error else [f"({1 / found.radius})^n"]
        return SingularExpansion(
            writer.formula([(share, size) for share, size in shown if size in share.certain]),
            [
                writer.doubt(share, size)
                for share, size in shown
                if size not in share.certain and not share.rate.imag < 0
            ],
            None if is_doubtful else writer.formula([pair for pair in leading if pair[1] in pair[0].certain]),
            "*".join([*writer.prefix, *level, *_slow(error or (fmpq(0), fmpq(0)))]) or "1",
            [decimals(share.monomials[size], digits, writer.scale) for share, size in leading],
            certificate,
        )


def _is_shown(found: Analysed, share: Share, size: Size, error: Size | None) -> bool:
    return error is None or size > error or share not in found.dominant


def _size(size: Size) -> dict[str, str]:
    return {"exponent": str(size[0]), "log": str(size[1])}


def _slow(size: Size) -> list[str]:
    powers = [(base, e) for base, e in zip(("n", "log(n)"), size, strict=True) if e]
    return [base if e == 1 else f"{base}^{e}" if e > 0 and e.q == 1 else f"{base}^({e})" for base, e in powers]


class _Writer:
    def __init__(self, digits: int, scale: arb, egf: bool) -> None:
        self._digits, self.scale, self.prefix = digits, scale, ["n!"] * egf

    def claimed(self, share: Share, error: Size | None) -> dict[str, Any]:
        kept = {size: c for size, c in share.monomials.items() if error is None or size > error}
        terms = [{**_size(size), "constant": decimals(c, self._digits, self.scale)} for size, c in kept.items()]
        return {"rate": decimals(share.rate, self._digits), "terms": terms, "error": error and _size(error)}

    def _number(self, value: arb) -> str:
        if value.is_exact() and (whole := value.unique_fmpz()) is not None:
            return str(whole)
        return decimals(acb(value), self._digits, self.scale)["re"]

    def level(self, rate: arb) -> list[str]:
        text = self._number(rate)
        return [] if text == "1" else [f"{text}^n" if rate > 0 and "e" not in text else f"({text})^n"]

    def _term(self, share: Share, size: Size) -> str:
        """A term with a complex rate includes its conjugate."""
        c, rate = share.monomials[size], share.rate
        if rate.imag.contains(0):
            constant, factors = self._number(c.real), self.level(rate.real)
        else:
            phase = arb(0) if c.contains(0) else arb.pi() if c.imag.contains(0) and c.real < 0 else c.arg()
            wave = f"{self._number(rate.arg())}*n" + ("" if phase.contains(0) else f" + {self._number(phase)}")
            constant, factors = self._number(2 * abs(c)), [*self.level(abs(rate)), f"cos({wave})".replace("+ -", "- ")]
        factors += _slow(size)
        is_unit = constant in ("1", "-1") and factors
        return constant[:-1] + "*".join(factors) if is_unit else "*".join([constant, *factors])

    def doubt(self, share: Share, size: Size) -> str:
        """A note on a term whose constant cannot be told from 0."""
        rate = self.level(share.rate.real if share.rate.imag.contains(0) else abs(share.rate))
        bound = decimals(share.monomials[size], self._digits, self.scale)["rad"]
        return f"there may be a further term of at most 3*{'*'.join([bound, *self.prefix, *rate, *_slow(size)])}"

    def formula(self, terms: list[tuple[Share, Size]]) -> str:
        ordered = sorted(terms, key=lambda pair: pair[1], reverse=True)
        texts = [self._term(share, size) for share, size in ordered if not share.rate.imag < 0]
        total = " + ".join(texts).replace("+ -", "- ")
        return f"n!*({total})" if self.prefix else total
