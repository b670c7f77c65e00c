"""The limits on size and work. Soundness does not depend on this file."""

from collections import Counter
from typing import NamedTuple

from .stops import BeyondLimit


class Limit(NamedTuple):
    what: str
    size: int


BYTES = Limit("the size of the certificate in bytes", 320 << 20)
VALUES = Limit("the number of JSON values", 2_000_000)
NODES = Limit("the number of nodes", 20_000)
GENERATORS = Limit("the number of generators and parameters", 600)
DEGREE = Limit("the degree of a polynomial", 50_000)
ORDER = Limit("the order of an operator", 1_000)
SHIFT = Limit("a shift or step of the index", 4_096)
TERMS = Limit("the number of consecutive terms", 250_000)
NUMBER = Limit("the size of a number in bits", 1 << 29)
POLYNOMIAL = Limit("the size of a polynomial in words", 1 << 27)
MEMORY = Limit("the size of the stored terms and forms in bits", 1 << 34)
PIECES = Limit("the number of nodes in the statement", 500_000)
TEXT = Limit("the length of the statement", 1 << 29)
# A unit of work is roughly one operation on a machine word.
WORK = Limit("the work", 40_000_000_000)


class Budget:
    """FLINT ends the process when it runs out of memory, so each size is checked here before the call."""

    def __init__(self, effort: int) -> None:
        self.effort = effort
        self.spent: Counter[Limit] = Counter()

    def check(self, limit: Limit, amount: int) -> None:
        if amount > limit.size * self.effort:
            raise BeyondLimit(f"{limit.what} is past the limit of {limit.size * self.effort}")

    def spend(self, limit: Limit, amount: int) -> None:
        self.spent[limit] += amount
        self.check(limit, self.spent[limit])

    def arithmetic(self, bits: int, factor_bits: int, count: int = 1) -> None:
        """Pay for `count` products of `bits` bits each, whose smaller factor has `factor_bits` bits."""
        self.check(NUMBER, bits)
        self.spend(WORK, count * (1 + bits // 64) * min(1 + factor_bits // 512, 256))
