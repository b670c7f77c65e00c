"""Time and memory of this process."""

import resource
import sys
import time
from pathlib import Path


def best_of(job, runs=5, patience=2.0):
    """The least time of several runs, fewer if they are slow, and the last result."""
    times = []
    while len(times) < runs and sum(times) < patience:
        began = time.perf_counter()
        result = job()
        times.append(time.perf_counter() - began)
    return min(times), result


def peak_megabytes():
    """Linux's `ru_maxrss` starts from that of the parent process, so its own figure is read where there is one."""
    if sys.platform == "linux":
        return int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) >> 10
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss >> 20
