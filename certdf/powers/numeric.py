"""Certificates for powers and compositions of truncated series over Q (spec/powers.md)."""

from typing import Any

from flint import fmpq

from certdf.algebra.ratio import exact_root
from certdf.errors import InputError, Undecided
from certdf.limits import BITS, TERMS, TOTAL_BITS, Limit
from certdf.powers import encoding, kernels

EXPONENT = Limit("the numerator or denominator of the exponent", 1_000_000)
FIRST_POWER = Limit("the first power of z", 1_000_000)
COMPOSITION_TERMS = Limit("the number of coefficients of a composition", 2000)


def certify_power(first: int, terms: list[fmpq], exponent: fmpq, count: int | None, polynomial: bool) -> dict[str, Any]:
    """The power of the series whose coefficients from z^first on are `terms`."""
    FIRST_POWER.check(first)
    EXPONENT.check(max(abs(int(exponent.p)), int(exponent.q)))
    zeros = _first_nonzero(terms, 0)
    valuation, base = first + zeros, terms[zeros:]
    if not base and (exponent.q != 1 or exponent <= 0):
        raise InputError("every given coefficient is 0, so the exponent must be a positive integer")
    if (shift := valuation * exponent).q != 1:
        raise Undecided(f"this power starts with z^({shift}), and certdf has only whole powers of z")
    determined = None if base and (polynomial or exponent == 0) else len(base)
    length = _length(count, determined, len(base))
    TERMS.check(length)
    base = _resized(base, length) if polynomial else base[:length]
    values = _power(base, exponent, length) if base else []
    keys = {"base_from": valuation, "base": _texts(base), "exponent": str(exponent), "from": int(shift.p)}
    return encoding.certificate("truncated_power", {**keys, "values": _texts(values)})


def certify_composition(outer: list[fmpq], inner: list[fmpq], count: int | None, polynomial: bool) -> dict[str, Any]:
    """outer(inner), for two lists of coefficients from z^0 on."""
    if inner[0] != 0:
        raise InputError("the inner series must have the constant term 0")
    v, r = _first_nonzero(inner, 1), _first_nonzero(outer, 1)
    # Where the first unknown coefficient of outer, and that of inner, first shows.
    determined = min(v * len(outer), len(inner) + (r - 1) * v)
    length = _length(count, None if polynomial else determined, determined)
    COMPOSITION_TERMS.check(length)
    outer, inner = (_resized(terms, length) if polynomial else terms[:length] for terms in (outer, inner))
    values = _resized(kernels.composition(outer, inner, length).coeffs(), length)
    keys = {"outer": _texts(outer), "inner": _texts(inner), "values": _texts(values)}
    return encoding.certificate("truncated_composition", keys)


def _length(count: int | None, determined: int | None, default: int) -> int:
    if count is None:
        return default
    if count < 1:
        raise InputError("the count must be at least 1")
    if determined is not None and count > determined:
        hint = ". If all further ones are 0, say so with --polynomial (polynomial=True)" if determined else ""
        raise InputError(f"the given coefficients determine only {determined} of the result{hint}")
    return count


def _power(base: list[fmpq], exponent: fmpq, length: int) -> list[fmpq]:
    leading = _leading_power(base[0], exponent)
    TOTAL_BITS.check(length * leading.height_bits())
    TOTAL_BITS.check(len(base) * base[0].height_bits())
    unit = kernels.unit_power(kernels.from_terms(base) / base[0], exponent, length)
    return _resized((unit * leading).coeffs(), length)


def _leading_power(leading: fmpq, exponent: fmpq) -> fmpq:
    p, q = int(exponent.p), int(exponent.q)
    if q > 1 and leading < 0:
        raise Undecided("the first non-zero coefficient is negative, so its principal root is not rational")
    root = exact_root(leading, q) if q > 1 else leading
    if root is None:
        raise Undecided(f"the first non-zero coefficient to the power 1/{q} is not rational; divide the series by it")
    BITS.check(p * root.height_bits())
    return root**p


def _first_nonzero(terms: list[fmpq], start: int) -> int:
    """The first index from `start` on whose coefficient is not known to be 0."""
    return next((index for index in range(start, len(terms)) if terms[index] != 0), len(terms))


def _resized(terms: list[fmpq], length: int) -> list[fmpq]:
    return terms[:length] + [fmpq(0)] * (length - len(terms))


def _texts(terms: list[fmpq]) -> list[str]:
    return [str(term) for term in terms]
