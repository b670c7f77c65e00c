"""Timing in a warm process."""

import time


def best_of(job, runs=5, patience=2.0):
    """The least time of several runs, fewer if they are slow, and the last result."""
    times = []
    while len(times) < runs and sum(times) < patience:
        began = time.perf_counter()
        result = job()
        times.append(time.perf_counter() - began)
    return min(times), result
