"""Time each case of an acceptance file as a whole process, start-up and verification included.

Usage: python benchmarks/cases.py FILE.toml TARGET_SECONDS
"""

import os
import statistics
import subprocess
import sys
import time
import tomllib
from pathlib import Path


def measured(arguments):
    """The exit status, the seconds, and the peak memory in MB of the process or a child of it."""
    began = time.perf_counter()
    process = subprocess.Popen([sys.executable, *arguments], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    return process.returncode, time.perf_counter() - began, usage.ru_maxrss / 1024


def main():
    path, target = Path(sys.argv[1]), float(sys.argv[2])
    floor = statistics.median(measured(["-c", "import flint"])[1] for _ in range(5))
    rows = []
    for case in tomllib.loads(path.read_text(encoding="utf-8"))["case"]:
        arguments = [word.replace("{here}", str(path.parent)) for word in case["args"]]
        status, seconds, megabytes = measured(["-m", "certdf", *arguments])
        allowed = case["exit"] if isinstance(case["exit"], list) else [case["exit"]]
        remark = "" if status in allowed else f", but it exits with {status}"
        print(f"{case['name']}: {seconds:.2f} s, {seconds / target:.2f} of the target, {megabytes:.0f} MB{remark}")
        rows.append((seconds, megabytes))
    times, memory = zip(*rows, strict=True)
    for name, seconds in (("Median", statistics.median(times)), ("Slowest", max(times))):
        ratios = f"{seconds / floor:.1f}x Python importing flint, {seconds / target:.2f} of {target} s"
        print(f"{name}: {seconds:.2f} s, {ratios}")
    print(f"Peak: {max(memory):.0f} MB")


if __name__ == "__main__":
    main()
