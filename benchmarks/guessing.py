"""Time the guess rows of a workload file, beside ore_algebra if it can be imported.

Usage: python benchmarks/guessing.py WORKLOADS.toml
"""

import sys
import tomllib
from pathlib import Path

import peer
from timing import best_of

import certdf


def main(path):
    for row in tomllib.loads(Path(path).read_text(encoding="utf-8"))["workload"]:
        if row["job"] != "guess":
            continue
        left, right = (certdf.sequence(row[side], initial=row[f"{side}_initial"]) for side in ("left", "right"))
        terms = (left * right)[: row["count"]]
        seconds, found = best_of(lambda terms=terms: certdf.guess(terms, verify=False), patience=5)
        checking, _ = best_of(found.certificate.verify)
        print(f"{row['name']}: order {found.value.order}, degree {found.value.degree}, {found.spare} spare terms")
        print(f"certdf: {seconds:.3g} s with a certificate, and {checking:.3g} s to verify it")
        if peer.AVAILABLE:
            other, operator = best_of(peer.guesser(terms), patience=15)
            if (operator.order(), operator.degree()) != (found.value.order, found.value.degree):
                raise SystemExit("the two results differ")
            print(f"ore_algebra: {other:.3g} s, {other / seconds:.1f} times as long")


if __name__ == "__main__":
    main(sys.argv[1])
