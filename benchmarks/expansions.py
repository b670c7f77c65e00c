"""Find a verified expansion for each generating function of a table, and compare it with an exact term.

Usage: python benchmarks/expansions.py TABLE.tsv [EVERY], with lines `name <tab> ogf|egf <tab> formula in x`.
"""

import sys
import time
from collections import Counter
from pathlib import Path

from flint import arb, ctx, fmpq
from generating_functions import failure

import certdf

SECONDS = 10
ORDER = 4


def outcome(kind, formula):
    """The verdict, the seconds taken, and a detail."""
    began = time.perf_counter()
    try:
        sequence = certdf.sequence(certdf.series(formula, var="x"), egf=kind == "egf")
        found = certdf.asymptotics(sequence, ORDER).value
    except certdf.CertdfError as error:
        return failure(error), 0.0, str(error).splitlines()[0]
    seconds = time.perf_counter() - began
    if found.leading is None and found.formula != "0":
        return "only a bound", seconds, found.formula
    index = found.start + 1
    enclosure = certdf.asymptotics(sequence, ORDER, at=index, verify=False).value.value
    with certdf.effort(100), ctx.workprec(400):
        term = sequence.term(index, verify=False).value
        if not enclosure.ball.contains(arb(fmpq(term.numerator, term.denominator))):
            return "WRONG", seconds, found.formula
    return "verified" if seconds < SECONDS else "slow", seconds, ""


def main(path, every="1"):
    tally, times = Counter(), []
    for line in Path(path).read_text(encoding="utf-8").splitlines()[:: int(every)]:
        name, kind, formula = line.split("\t")
        verdict, seconds, detail = outcome(kind, formula)
        tally[verdict] += 1
        times += [seconds] if seconds else []
        if verdict != "verified":
            print(f"{name} {verdict} ({seconds:.1f} s): {formula}: {detail}", flush=True)
    counts = ", ".join(f"{count} {verdict}" for verdict, count in tally.most_common())
    print(f"{counts} (median {sorted(times)[len(times) // 2]:.2f} s, slowest {max(times):.1f} s)")
    return int("WRONG" in tally)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
