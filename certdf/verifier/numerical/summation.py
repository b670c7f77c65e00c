"""The series of one class, summed at x = ±1 with a proved error (spec/numerical.md, Local bases and what follows).

A jet is a list of K matrices, which are the coefficients of a polynomial in S. As terms or sums, its entry e holds the
coefficients of the logarithm to the power K - 1 - e, so that S acts by multiplication.
"""

from functools import reduce
from math import comb, factorial, isqrt, prod
from typing import Any

from flint import acb, acb_mat, acb_poly, arb, arb_mat, arb_poly, ctx, fmpz_mat, fmpz_poly

from ..kernel.budget import MEMORY, Budget
from .balls import pay
from .local_bases import Class
from .tails import ROUGH, Majorant, magnitude, norm

Jet = list[Any]


def convolve(left: Jet, right: Jet, e: int) -> Any:
    total = left[0] * right[e]
    for t in range(1, e + 1):
        total += left[t] * right[e - t]
    return total


def times(left: Jet, right: Jet) -> Jet:
    return [convolve(left, right, e) for e in range(len(right))]


class Summation:
    """The solutions that are 1 on one free u_nk and 0 on the others, as columns. `sides` are the values of x.

    The side -1 is for ordinary points only.
    """

    def __init__(self, p: list[acb_poly], group: Class, sides: tuple[int, ...], budget: Budget) -> None:
        self.group, self.budget, self.order, self.span = group, budget, len(p) - 1, max(map(len, p)) - 1
        self.exponent, self.columns, self.logs = group.least.ball(), group.columns(), group.logs
        if len(group.free) == 1:
            # The other solutions are the images of this one under the powers of S.
            self.columns = self.columns[-1:]
        self.rows = [(side, i) for side in sides for i in range(self.order)]
        lists = [[p_i[j] for j in range(self.span + 1)] for p_i in p]
        self.real = all(c.imag.is_zero() for c in [self.exponent, *[c for row in lists for c in row]])
        self.matrix, self.polynomial = (arb_mat, arb_poly) if self.real else (acb_mat, acb_poly)
        # With λ = top/scale, the recurrence stays exact and short if the P_i are.
        exact = group.least.rational()
        self.scale: Any = 1 if exact is None else exact.q
        top = self.exponent if exact is None else acb(exact.p)
        self.line = self.polynomial([top.real if self.real else top, self.scale])
        # Entry j is scale^r·Q_j(λ + n - j), as a polynomial in n.
        self.recurrence = []
        for j in range(self.span + 1):
            total = self.polynomial()
            for i in reversed(range(self.order + 1)):
                c = lists[i][j] * self.scale ** (self.order - i)
                total = total * (self.line - self.scale * (i + j)) + (c.real if self.real else c)
            self.recurrence.append(total)
        self.bits = max(c.bits() for q in self.recurrence for c in q.coeffs())

    def taylor(self, majorant: Majorant, terms: int, splitting: bool) -> Jet:
        """The Taylor coefficients in x of the sums of the u_n·x^(λ + n + S), each side below the one before.

        This sets `summed` to the number of terms, and `rounding` to the relative error without that of the tail.
        """
        splitting, past = splitting and self.span > 0, max(self.group.free) + 1
        # The ring holds one cycle of terms. A short recurrence gets spare places, to make fewer cycles.
        size = max(self.span + 1, 0 if splitting else min(terms // 16, 8))
        padded = [self.polynomial()] * (size - self.span - 1) + self.recurrence[::-1]
        # Times the powers of n, this jet gives the coefficients of (1), with the oldest term first.
        table = [
            self.matrix([[q[d] * comb(d, t) for q in padded] for d in range(t, t + self.order + 1)])
            for t in range(self.logs)
        ]
        ring, sums, start = self.run(table, majorant, past if splitting else max(terms, past))
        later = [0 * total for total in sums]
        if start < terms:
            ring, later, start = self.split(ring, start, terms)
        with ctx.workprec(ROUGH):
            entries = [c for matrix in sums + later for c in matrix.entries()]
            self.summed, self.rounding = start, norm(c.rad() / (1 + c.mid().abs_lower()) for c in entries)
        # Truncating replaces the terms of the next cycle by 0.
        self.cycle(table, ring, start)
        sums = self.widen(sums, ring, majorant.amplification(self.exponent, start, start + size))
        jet = [acb_mat(early + late) for early, late in zip(self.leibniz(sums), later, strict=True)]
        if len(self.group.free) == 1:
            padded = [(0 * jet[0]).entries()] * (self.logs - 1) + [part.entries() for part in jet]
            return [acb_mat(padded[e : e + self.logs]).transpose() for e in range(self.logs)]
        return jet

    def run(self, table: Jet, majorant: Majorant, stop: int) -> tuple[Jet, Jet, int]:
        """Go past `stop` term by term: the ring there, the sums of the C(n, i)·u_n·x^(n - i), and the index."""
        size, width, height, precision = table[0].ncols(), len(self.columns), len(self.rows), ctx.prec
        stored = size**2 * min(self.bits + 512, precision) + 4 * (size + height) * width * precision
        self.budget.check(MEMORY, 2 * self.logs * stored)
        products = self.logs * (size * (self.logs * width + self.order) + height * width) + 50
        pay(self.budget, (stop + 2 * size) * products, precision, min(self.bits, precision))
        ring, dropped = [self.matrix(size, width) for _ in range(self.logs)], self.matrix(size, width)
        sums, start, first_drop, level = [self.matrix(height, width)] * self.logs, 0, 0, None
        while start < stop:
            with ctx.workprec(precision):
                self.cycle(table, ring, start)
            if first_drop or start > max(self.group.free) and majorant.contracts(self.exponent, start, 0.875):
                first_drop = first_drop or start
                for e, balls in enumerate(ring):
                    ring[e] = balls.mid()
                    dropped += balls - ring[e]
                # Smaller terms need fewer bits for the same absolute error.
                if ctx.prec > 1500 and (start - first_drop) % (8 * size) == 0:
                    current = magnitude(norm(c for part in ring for c in part.entries()))
                    level = current if level is None else max(level, current)
                    precision = max(ctx.prec + current - level, 2 * ROUGH)
            indices = range(start, start + size)
            binomials = [comb(n, i) * (side if (n + i) % 2 else 1) for side, i in self.rows for n in indices]
            weights = self.matrix(fmpz_mat(height, size, binomials))
            sums, start = [total + weights * part for total, part in zip(sums, ring, strict=True)], start + size
        if first_drop:
            # Real and imaginary radii were added apart, and |re| + |im| is at most twice the modulus.
            sums = self.widen(sums, [dropped * 2], majorant.amplification(self.exponent, first_drop, start))
        return ring, sums, start

    def cycle(self, table: Jet, ring: Jet, start: int) -> None:
        """Overwrite the ring, which holds the terms before `start`, with as many from there on, by equation (1)."""
        size, matrix, logs, length = ring[0].nrows(), self.matrix, self.logs, self.order + 1
        indices = range(start, start + size)
        powers = matrix(fmpz_mat(size, length, [n**d for n in indices for d in range(length)]))
        values = [(powers * part).tolist() for part in table]
        for place, n in enumerate(indices):
            multiplicity, turn = self.group.free.get(n, 0), size - 1 - place
            rows = [matrix(1, size, value[place][turn:] + value[place][:turn]) for value in values]
            # Q_0(λ + n + S) starts with S^multiplicity. Its later coefficients meet the part of u_n that is known.
            for row in rows[: multiplicity + 1]:
                row[0, place] = 0
            for e in range(multiplicity, logs):
                target, term = ring[e - multiplicity], convolve(rows, ring, e) / -values[multiplicity][place][-1]
                for column, entry in enumerate(term.entries()):
                    target[place, column] = entry
            for k in range(multiplicity):
                for column, monomial in enumerate(self.columns):
                    ring[logs - 1 - k][place, column] = int(monomial == (n, k))

    def split(self, ring: Jet, start: int, stop: int) -> tuple[Jet, Jet, int]:
        """Go past `stop` by a product tree: the ring there, the Taylor coefficients on the way, and the index."""

        def product(first: int, count: int) -> Jet:
            if count == 1:
                return [self.matrix(size, size, [entry(first) for entry in entries]) for entries in leaf]
            half = count // 2
            return times(product(first + half * block, count - half), product(first, half))

        span, size, width = self.span, self.span + len(self.rows), len(self.columns)
        growth = self.bits + self.order * stop.bit_length()
        block = 2 * max(min(isqrt(stop - start) // 6, 32 // self.order, ctx.prec // (4 * growth)), 1)
        count, products = -((start - stop) // block), self.logs**2 * size * span * (span + 1)
        matrices = self.logs * (count.bit_length() + block * self.order)
        self.budget.check(MEMORY, 2 * matrices * size**2 * (ctx.prec + 512))
        pay(self.budget, block**2 * self.order * size * span * 20, min(growth * block, ctx.prec), ctx.prec)
        for level in range(count.bit_length()):
            bits = min(growth * block << level, ctx.prec)
            pay(self.budget, (count >> level) * (products + self.logs * size**2 * 4), bits, bits)
        leaf = [self.cancelled(self.block(block))]
        for t in range(1, self.logs):
            leaf.append([self.polynomial([c / t for c in entry.derivative().coeffs()]) for entry in leaf[-1]])
        tree, blank = product(start, count), [[0] * width]
        state = times(tree, [self.matrix(terms.tolist()[1:] + blank * len(self.rows)) for terms in ring])
        denominator = [matrix[size - 1, size - 1] for matrix in tree]
        for e in range(self.logs):
            state[e] = sum((state[e - t] * -denominator[t] for t in range(1, e + 1)), state[e]) / denominator[0]
        units = [arb(side ** ((start + i) % 2)) / (self.scale**i * factorial(i)) for side, i in self.rows]
        lists = [matrix.tolist() for matrix in state]
        sums = [[[c * unit for c in row] for row, unit in zip(rows[span:], units, strict=True)] for rows in lists]
        return [self.matrix(blank + rows[:span]) for rows in lists], list(map(self.matrix, sums)), start + count * block

    def block(self, count: int) -> list[Any]:
        """The matrix that takes the last s terms and the sums over `count` indices from n, as polynomials in n.

        Its last entry is the common denominator. The sums have the weights [λ + n]_i, up to the units of `split`.
        """
        zero, denominator, span = self.polynomial(), self.polynomial([1]), self.span
        terms = [[denominator if i == j else zero for j in range(span)] for i in range(span)]
        sums = [[zero] * span for _ in self.rows]
        for step in range(count):
            leading, *lower = [q(self.polynomial([step, 1])) for q in self.recurrence]
            new = [-sum((q * row[j] for q, row in zip(lower[::-1], terms, strict=True)), zero) for j in range(span)]
            terms, denominator = [[leading * c for c in row] for row in terms[1:]] + [new], leading * denominator
            for row, (side, i) in zip(sums, self.rows, strict=True):
                weight = prod((self.line + self.scale * (step - k) for k in range(i)), start=zero + side**step)
                row[:] = [leading * c + weight * term for c, term in zip(row, new, strict=True)]
        rows = enumerate(terms + sums, -span)
        return [c for i, row in rows for c in row + [denominator if i == j else zero for j in range(len(sums))]]

    def cancelled(self, entries: list[Any]) -> list[Any]:
        """The polynomials without their common factor, if they are exactly over Z. That shortens all products."""
        integers = (c.is_integer() and magnitude(abs(c)) < ctx.prec for q in entries for c in q.coeffs())
        if not (self.real and all(integers)):
            return entries
        exact = [q.unique_fmpz_poly() for q in entries]
        common = reduce(fmpz_poly.gcd, exact)
        return [arb_poly(q // common) for q in exact]

    def widen(self, sums: Jet, changes: Jet, amplification: list[arb]) -> Jet:
        """Add the error that changes of these sizes cause in each column."""
        columns = zip(*[row for matrix in changes for row in matrix.tolist()], strict=True)
        norms, box = list(map(norm, columns)), arb(0, 1) if self.real else acb(arb(0, 1), arb(0, 1))
        errors = self.matrix([[box * amplification[i] * change for change in norms] for _, i in self.rows])
        return [total + errors for total in sums]

    def leibniz(self, sums: Jet) -> Jet:
        """Multiply series in x - 1 by x^(λ + S)."""
        if self.logs == 1 and self.exponent.is_zero():
            return sums
        binomials, indices = [self.polynomial([1])], range(self.order)
        for i in indices:
            binomials.append(binomials[-1] * (self.line - self.scale * i) * (1 / arb(self.scale * (i + 1))))
        rows = [binomials[i::-1] + [self.polynomial()] * (self.order - 1 - i) for i in indices]
        return times([self.matrix([[q[t] for q in row] for row in rows]) for t in range(self.logs)], sums)
