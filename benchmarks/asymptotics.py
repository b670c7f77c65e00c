"""Time the asymptotics rows of a workload file, beside ore_algebra if it can be imported.

Usage: python benchmarks/asymptotics.py WORKLOADS.toml
certdf always gives an explicit bound. ore_algebra is asked for one only in the rows that say so.
"""

import sys
import tomllib
from pathlib import Path

import peer
from timing import best_of

import certdf

INVOLUTIONS = "a(n) = a(n-1) + (n-1)*a(n-2); a(0) = 1; a(1) = 1"


def ours(row):
    series = certdf.series(row["series"], initial=row["initial"])
    return certdf.asymptotics(series, row["order"], digits=row["digits"], verify=False)


def main(path):
    print("| Workload | certdf, s | ore_algebra, s | Times faster | Verifying / computing |\n" + "| --- " * 5 + "|")
    for row in tomllib.loads(Path(path).read_text(encoding="utf-8"))["workload"]:
        if not row["job"].startswith("asymptotics"):
            continue
        seconds, result = best_of(lambda row=row: ours(row))
        checking, _ = best_of(result.certificate.verify)
        compared = "- | -"
        if peer.AVAILABLE:
            job = peer.expander(row["series"], row["initial"], row["order"], row["digits"], "bound" in row["job"])
            other, _ = best_of(job, patience=6)
            compared = f"{other:.3g} | {other / seconds:.1f}"
        print(f"| {row['name']} | {seconds:.3g} | {compared} | {checking / seconds:.1f} |", flush=True)
    seconds, _ = best_of(lambda: certdf.asymptotics(INVOLUTIONS, digits=100))
    print(f"The involutions' constant to 100 digits, verified: {seconds:.2g} s, {seconds / 5:.2f} of its 5 s target")


if __name__ == "__main__":
    main(sys.argv[1])
