"""Time each row of a workload file, beside ore_algebra if it can be imported, and check that the two agree.

Usage: python benchmarks/workloads.py [WORKLOADS.toml [PART-OF-A-NAME...]]
"""

import subprocess
import sys
import tomllib
from pathlib import Path
from statistics import geometric_mean

import peer
from jobs import job_for
from timing import best_in_turns

HERE = Path(__file__).parent
COLUMNS = [
    "Workload",
    "certdf, s",
    "ore_algebra, s",
    "Times faster",
    "Verifying / computing",
    "Peak, MB",
    "Certificate, kB",
]

# A fresh process without the peer computes and verifies once.
MEMORY = """
import sys, tomllib
sys.modules["ore_algebra"] = sys.modules["passagemath_modules"] = None
from jobs import job_for
from timing import peak_megabytes
file = tomllib.loads(open(sys.argv[1], encoding="utf-8").read())
job_for(file["workload"][int(sys.argv[2])], file.get("operators", {})).ours().certificate.verify()
print(peak_megabytes())
"""


def peak_memory(path, position):
    command = [sys.executable, "-c", MEMORY, Path(path).resolve(), str(position)]
    return subprocess.run(command, cwd=HERE, capture_output=True, text=True, check=False).stdout.strip() or "-"


def main(path=HERE / "workloads.toml", *wanted):
    workloads, ratios = tomllib.loads(Path(path).read_text(encoding="utf-8")), []
    if peer.AVAILABLE:
        peer.warm_up()
    print(f"| {' | '.join(COLUMNS)} |\n" + "| --- " * len(COLUMNS) + "|")
    for position, row in enumerate(workloads["workload"]):
        if wanted and not any(part in row["name"] for part in wanted):
            continue
        job = job_for(row, workloads.get("operators", {}))
        result = job.ours()
        timed = [job.ours, result.certificate.verify, *([job.theirs()] if peer.AVAILABLE else [])]
        (seconds, _), (checking, _), *others = best_in_turns(timed)
        compared = "- | -"
        for other, answer in others:
            if not job.agree(result.value, answer):
                raise SystemExit(f"{row['name']}: the two results differ")
            ratios.append(other / seconds)
            compared = f"{other:.3g} | {ratios[-1]:.1f}"
        sizes = f"{peak_memory(path, position)} | {len(result.certificate.text) / 1000:.0f}"
        print(f"| {row['name']} | {seconds:.3g} | {compared} | {checking / seconds:.1f} | {sizes} |", flush=True)
    if ratios:
        print(
            f"\nThe geometric mean is {geometric_mean(ratios):.1f} times faster, and the least ratio {min(ratios):.1f}."
        )


if __name__ == "__main__":
    main(*sys.argv[1:])
