"""Summing a local series term by term, in fixed point, with as little Python work per term as possible.

The last terms stay in a ring buffer inside one FLINT matrix, once for each plane of the recurrence. A new
term is then one row of coefficients times that matrix, and the sums are updated once per turn of the ring.
"""

from math import comb

from flint import fmpz, fmpz_mat

from certdf import progress
from certdf.continuation.local_recurrence import Job, Recurrence, Sums, Vector, bit_size

_SHORTEST_RING = 6
_REPORT_EVERY = 256


def sum_by_stepping(recurrence: Recurrence, job: Job) -> Sums:
    ring = max(recurrence.span + recurrence.span % 2, _SHORTEST_RING)  # even, so that signs repeat
    width, height = len(job.window[0]), ring * len(recurrence.planes)
    plain, negated = _writes(recurrence, ring, width)
    buffer = fmpz_mat(height, width)
    slots = [
        (table, _moved(plain, slot), _moved(negated, slot)) for slot, table in enumerate(_tables(recurrence, ring))
    ]

    for term, (_, copies, negatives) in zip(job.window, reversed(slots), strict=False):
        for place, source in copies:
            buffer[place] = term[source]
        for place, source in negatives:
            buffer[place] = -term[source]

    size, n, denominator = recurrence.degree + 1, job.first, recurrence.denominator
    powers = fmpz_mat(1, size, [n**k for k in range(size)])
    increment = fmpz_mat([[comb(k, j) for k in range(size)] for j in range(size)])
    weights, advance = _weights(job, ring, height)
    sums = fmpz_mat(weights.nrows(), width)
    while True:
        terms: list[Vector] = []
        for table, copies, negatives in slots:
            divisor = denominator(n)
            term = [entry // divisor for entry in (powers * table * buffer).entries()]
            for place, source in copies:
                buffer[place] = term[source]
            for place, source in negatives:
                buffer[place] = -term[source]
            terms.append(term)
            powers *= increment
            n += 1
        sums += weights * buffer
        weights = advance * weights
        if n >= job.most or (n >= job.least and all(bit_size(term) <= job.small for term in terms)):
            rows = sums.tolist()
            moments = [rows[side * job.moments : (side + 1) * job.moments] for side in range(job.sides)]
            return Sums(moments, n, terms[::-1][: recurrence.span])
        if (n - job.first) // ring % _REPORT_EVERY == 0:
            progress.report(f"{job.label}, {n} terms")


Writes = list[tuple[tuple[int, int], int]]


def _writes(recurrence: Recurrence, ring: int, width: int) -> tuple[Writes, Writes]:
    """Where the entries of a term go in slot 0 of each plane, as they are and negated."""
    solutions = width // (recurrence.halves * recurrence.logs)
    found: dict[int, Writes] = {1: [], -1: []}
    for plane, key in enumerate(recurrence.planes):
        for target, source, sign in recurrence.action(*key):
            found[sign] += [((plane * ring, target * solutions + k), source * solutions + k) for k in range(solutions)]
    return found[1], found[-1]


def _moved(writes: Writes, slot: int) -> Writes:
    return [((row + slot, column), source) for (row, column), source in writes]


def _tables(recurrence: Recurrence, ring: int) -> list[fmpz_mat]:
    """For each slot, the matrix that takes the powers of n to the coefficient of each row of the buffer."""
    padding = [fmpz(0)] * (ring - recurrence.span)
    planes = recurrence.planes.values()
    rows = [padding + [p[k] for p in reversed(plane)] for k in range(recurrence.degree + 1) for plane in planes]
    return [
        fmpz_mat(recurrence.degree + 1, ring * len(planes), [c for row in rows for c in row[cut:] + row[:cut]])
        for cut in range(ring, 0, -1)
    ]


def _weights(job: Job, ring: int, height: int) -> tuple[fmpz_mat, fmpz_mat]:
    """The weights of the first turn, and the matrix that gives those of the next by Vandermonde's identity."""
    rows = [(sign, i) for sign in (1, -1)[: job.sides] for i in range(job.moments)]
    weights = fmpz_mat(len(rows), height)
    for row, (sign, i) in enumerate(rows):
        for slot in range(ring):
            weights[row, slot] = sign ** (job.first + slot) * comb(job.first + slot, i)
    return weights, fmpz_mat([[comb(ring, i - j) if a == b and j <= i else 0 for b, j in rows] for a, i in rows])
