"""When the terms that a relation predicts are enough to call it a conjecture (docs/guessing.md, Evidence)."""

from collections import Counter
from collections.abc import Sequence
from itertools import groupby, pairwise
from math import log2

from flint import fmpq

_ENOUGH_BITS = 20
_LONGEST = 60


def is_convincing(terms: Sequence[fmpq], predicted: Sequence[int], leading_zeros: int) -> bool:
    """Whether getting the terms at these positions right is too unlikely to be chance."""
    if all(terms[position] == terms[-1] for position in predicted):
        # A sparse sequence always ends in a run, which means something only if it is far longer than the others.
        *earlier, _ = (len(list(run)) for value, run in groupby([*[0] * leading_zeros, *terms]) if value == terms[-1])
        if len(predicted) < 4 * max(earlier, default=0):
            return False
    if len(predicted) >= max(len(terms) // 2, 3):
        return True
    return len(predicted) >= 2 and _surprise(terms, predicted) >= _ENOUGH_BITS * (1 if len(predicted) > 2 else 2)


def _surprise(terms: Sequence[fmpq], predicted: Sequence[int]) -> float:
    """The bits that those terms carry. A repeated value carries few, and so do small differences."""
    predicted = predicted[:_LONGEST]
    values, totals = list(terms[: predicted[-1] + 1][-4 * _LONGEST :]), []
    skipped = predicted[-1] + 1 - len(values)
    for order in range(3):
        counts = Counter(values)
        chosen = [values[position - skipped - order] for position in predicted if position >= skipped + order]
        totals.append(sum(_bits(value, counts[value] - 1, len(values)) for value in chosen))
        values = [after - before for before, after in pairwise(values)]
    return min(totals)


def _bits(value: fmpq, repeats: int, length: int) -> float:
    written = value.p.bit_length() + value.q.bit_length()
    return min(written, log2(length / repeats)) if repeats else written
