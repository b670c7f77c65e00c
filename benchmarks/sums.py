"""Time the recurrences of the sums of binomial(n, k)^p, beside ore_algebra if it can be imported.

Usage: python benchmarks/sums.py
certdf proves the recurrence of the sum. ore_algebra gives the telescoper of the summand, without boundary terms.
"""

import peer
from timing import best_of

import certdf

PATIENCE = 20


def main():
    print("| p | Order | certdf, s | ore_algebra, s | Times faster | Verifying / computing |\n" + "| --- " * 6 + "|")
    for power in range(2, 9):
        text = f"sum(binomial(n,k)^{power}, k, 0, n)"
        seconds, result = best_of(lambda text=text: certdf.sequence(text).recurrence(verify=False))
        checking, _ = best_of(result.certificate.verify)
        compared = "- | -"
        if peer.AVAILABLE and not (timed := peer.within(PATIENCE, lambda p=power: best_of(peer.telescoper(p)))):
            compared = f"over {PATIENCE} | over {PATIENCE / seconds:.0f}"
        elif peer.AVAILABLE:
            other, theirs = timed
            if not peer.same_recurrence(theirs, [str(p).replace("**", "^") for p in result.value.operator]):
                raise SystemExit(f"the recurrences for p = {power} differ")
            compared = f"{other:.3g} | {other / seconds:.1f}"
        print(f"| {power} | {result.value.order} | {seconds:.3g} | {compared} | {checking / seconds:.1f} |", flush=True)


if __name__ == "__main__":
    main()
