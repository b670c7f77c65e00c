"""Rounding upwards, and the integer roots of a polynomial (spec/exact.md, Integer roots)."""

from itertools import count

from flint import fmpz, fmpz_poly, nmod_poly

# A larger prime would not fit a machine word.
WORD_BITS = 60


def ceiling(above: int, below: int) -> int:
    """The least integer that is at least above/below."""
    return -(-above // below)


def root_bits(polynomial: fmpz_poly) -> int:
    """b + 1, for a b ≥ 0 with |g_i/g_0| < 2^(b·i). Every root is then below 2^(b + 1) in modulus."""
    leading, *others = [c.bit_length() for c in reversed(polynomial.coeffs())]
    return 1 + max([0, *(ceiling(size - leading + 1, i) for i, size in enumerate(others, 1))])


def integer_roots(polynomial: fmpz_poly) -> list[int]:
    """Modulo a prime P above every root, each is ρ or ρ − P for a root ρ. Each such candidate is tested exactly."""
    bits = root_bits(polynomial)
    if bits > WORD_BITS:
        return sorted(int(root) for root, _ in polynomial.roots())
    prime = next(p for p in count(2**bits + 1) if fmpz(p).is_prime())
    primitive = polynomial // polynomial.content()
    residues = [int(root) for root, _ in nmod_poly(primitive, prime).roots()]
    candidates = [*residues, *(residue - prime for residue in residues)]
    return sorted(root for root in candidates if polynomial(root) == 0)
