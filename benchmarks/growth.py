"""How processor time and memory grow when the index, the digits or the number of entries is ten times larger.

Usage: python benchmarks/growth.py [PART-OF-A-NAME...]

Each size runs in a fresh process. Times include worker processes, and the peak is that of the largest process.
"""

import json
import resource
import subprocess
import sys
import tempfile
from math import comb
from pathlib import Path

from timing import peak_megabytes

import certdf

MOTZKIN = "(n+2)*a(n) = (2*n+1)*a(n-1) + 3*(n-1)*a(n-2); a(0) = 1; a(1) = 1"
APERY = "(z^4 - 34*z^3 + z^2)*Dz^3 + (6*z^3 - 153*z^2 + 3*z)*Dz^2 + (7*z^2 - 112*z + 1)*Dz + z - 5"
ENTRY = """%I A{number:06}
%S A{number:06} {terms}
%N A{number:06} a(n) = {base}^n*binomial(2*n,n).
%F A{number:06} n*a(n) = {ratio}*(2*n-1)*a(n-1).
%F A{number:06} a(n) ~ {rate}^n/sqrt(Pi*n).
%O A{number:06} 0,2
"""


def term(text, make=certdf.sequence):
    return lambda index: make(text).term(index, verify=False)


def audit_made_up_entries(count):
    with tempfile.TemporaryDirectory() as folder:
        for base in range(2, count + 2):
            terms = ",".join(str(base**n * comb(2 * n, n)) for n in range(12))
            text = ENTRY.format(number=900_000 + base, terms=terms, base=base, ratio=2 * base, rate=4 * base)
            Path(folder, f"A{900_000 + base}.seq").write_text(text, encoding="utf-8")
        if sum(finding.verdict == "confirmed" for finding in certdf.audit_entries(folder)) != count:
            raise SystemExit("an asymptotic formula was not confirmed")


# The name, the smaller size, and the job.
JOBS = [
    ("index: Motzkin number", 100_000, term(MOTZKIN)),
    ("index: derangements", 20_000, term("a(n) = n*a(n-1) + (-1)^n; a(0) = 1")),
    ("index: sum of 1/k^2", 10_000, term("sum(1/k^2, k, 1, n)")),
    ("index: Franel number", 10_000, term("sum(binomial(n,k)^3, k, 0, n)")),
    ("index: binomial(3n, n)*fibonacci(n)", 50_000, term("binomial(3*n, n)*fibonacci(n)")),
    ("index: series of degree 7", 3_000, term("y = 1 + z*y + z*y^7; y(0) = 1", certdf.series)),
    ("index: all Motzkin numbers", 1_000, lambda count: certdf.sequence(MOTZKIN).terms(count, verify=False)),
    (
        "digits: elliptic integrals",
        10_000,
        lambda d: certdf.transition("4*z*(1-z)*Dz^2 + 4*(1-2*z)*Dz - 1", "0, 1", digits=d, verify=False),
    ),
    ("digits: besselj(0, Pi)", 5_000, lambda d: certdf.evaluate("besselj(0, z)", "Pi", digits=d, verify=False)),
    (
        "digits: Apery's operator",
        1_000,
        lambda d: certdf.transition(APERY, "0, 17 - 12*sqrt(2)", digits=d, verify=False),
    ),
    ("digits: asymptotic constant", 100, lambda d: certdf.asymptotics(MOTZKIN, digits=d, verify=False)),
    ("entries: audit", 50, audit_made_up_entries),
]


def processor_seconds():
    usages = [resource.getrusage(who) for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)]
    return sum(usage.ru_utime + usage.ru_stime for usage in usages)


def measure(position, size):
    """Computing, verifying, the peak and the size of the certificate. A tiny run first loads the modules."""
    job = JOBS[position][2]
    if warm := job(2):
        warm.verify()
    began = processor_seconds()
    result = job(size)
    computed = processor_seconds()
    if result:
        result.verify()
    checking = processor_seconds() - computed if result else None
    workers = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss >> (20 if sys.platform == "darwin" else 10)
    return computed - began, checking, max(peak_megabytes(), workers), result and len(result.certificate.text)


def in_fresh_process(position, size):
    command = [sys.executable, __file__, "--measure", str(position), str(size)]
    return json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout)


def main(*wanted):
    print("| Job | Smaller size | Computing, s | Times | Verifying, s | Times | Peak, MB | Certificate, times |")
    print("| --- " * 8 + "|")
    for position, (name, size, _) in enumerate(JOBS):
        if wanted and not any(part in name for part in wanted):
            continue
        computing, checking, peaks, sizes = zip(
            *(in_fresh_process(position, s) for s in (size, 10 * size)), strict=True
        )
        times = [f"{a:.2g} → {b:.3g} | {b / a:.0f}" if a else "- | -" for a, b in (computing, checking)]
        growth = f"{sizes[1] / sizes[0]:.0f}" if sizes[0] else "-"
        print(f"| {name} | {size:,} | {' | '.join(times)} | {peaks[0]} → {peaks[1]} | {growth} |", flush=True)


if __name__ == "__main__":
    if sys.argv[1:2] == ["--measure"]:
        print(json.dumps(measure(*map(int, sys.argv[2:]))))
    else:
        main(*sys.argv[1:])
