"""Time and memory of this process."""

import resource
import sys
import time
from pathlib import Path


def best_in_turns(jobs, runs=20, patience=4.0):
    """For each job the least time of several runs, fewer if they are slow, and its last result.

    The jobs take turns, so that a slow spell of the machine falls on all of them.
    """
    times, results = [[] for _ in jobs], [None] * len(jobs)
    for _ in range(runs):
        for position, job in enumerate(jobs):
            if sum(times[position]) < patience:
                began = time.perf_counter()
                results[position] = job()
                times[position].append(time.perf_counter() - began)
    return list(zip(map(min, times), results, strict=True))


def best_of(job, runs=5, patience=2.0):
    return best_in_turns([job], runs, patience)[0]


def peak_megabytes():
    """Linux's `ru_maxrss` starts from that of the parent process, so its own figure is read where there is one."""
    if sys.platform == "linux":
        return int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) >> 10
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss >> 20
