"""Time whole runs of the command, start-up and verification included, against their targets.

Usage: python benchmarks/whole_process.py
"""

import statistics
import subprocess
import sys
import time

RUNS = 9
MEHLER = "sum(hermite(n,x)*hermite(n,y)*z^n/n!, n, 0, oo) = exp(4*z*(x*y - z*(x^2+y^2))/(1-4*z^2))/sqrt(1-4*z^2)"
JOBS = [
    ("Cassini", 0.5, ["prove", "fibonacci(n+2)*fibonacci(n) - fibonacci(n+1)^2 = (-1)^(n+1)"]),
    ("Mehler", 3.0, ["prove", MEHLER, "--var", "z"]),
]


def median_seconds(arguments):
    def once():
        began = time.perf_counter()
        subprocess.run([sys.executable, *arguments], check=True, stdout=subprocess.DEVNULL)
        return time.perf_counter() - began

    return statistics.median(once() for _ in range(RUNS))


def main():
    floor = median_seconds(["-c", "import flint"])
    print(f"Python importing flint: {floor:.3f} s")
    for name, target, arguments in JOBS:
        seconds = median_seconds(["-m", "certdf", *arguments])
        print(f"{name}: {seconds:.3f} s, {seconds / floor:.1f}x that, {seconds / target:.2f} of its {target} s target")


if __name__ == "__main__":
    main()
