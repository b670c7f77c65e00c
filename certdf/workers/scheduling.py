"""Spreading jobs over an executor, with a bounded number in flight and the outcomes in the order of the input."""

import os
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import BrokenExecutor, CancelledError, Executor, Future, ThreadPoolExecutor, wait
from contextlib import ExitStack, contextmanager
from typing import TypeVar

from certdf.errors import InputError, Undecided
from certdf.workers.jobs import Job, Outcome
from certdf.workers.processes import Crew

Label = TypeVar("Label")

MAX_JOBS = 10_000
_WINDOW_PER_JOB = 16  # enough that the others stay busy while one job is slow
_TICK_SECONDS = 0.25
_CONNECT_SECONDS = 10


def check_jobs(jobs: int) -> None:
    if not isinstance(jobs, int) or not 1 <= jobs <= MAX_JOBS:
        raise InputError(f"the number of jobs must be an integer from 1 to {MAX_JOBS}")


def in_order(
    tasks: Iterable[tuple[Label, Job | Outcome]],
    executor: Executor | None,
    jobs: int,
    tick: Callable[[], None] = lambda: None,
) -> Generator[tuple[Label, Outcome], None, None]:
    """The outcome of each task, which may be known already. `tick` is called now and then, also while waiting."""
    window = _WINDOW_PER_JOB * (jobs if executor is None else max(jobs, os.cpu_count() or 1))
    pending: deque[tuple[Label, Future[Outcome] | Outcome]] = deque()
    crew = Crew()

    def oldest() -> tuple[Label, Outcome]:
        label, awaited = pending[0]
        tick()
        while isinstance(awaited, Future) and not awaited.done():
            wait([awaited], _TICK_SECONDS)
            tick()
        pending.popleft()
        return label, _outcome(awaited) if isinstance(awaited, Future) else awaited

    with ExitStack() as stack:
        pool = executor or stack.enter_context(ThreadPoolExecutor(jobs))
        try:
            for label, task in tasks:
                pending.append((label, _submit(pool, crew, task) if isinstance(task, Job) else task))
                if len(pending) >= window:
                    yield oldest()
            while pending:
                yield oldest()
        finally:
            for _, awaited in pending:
                if isinstance(awaited, Future):
                    awaited.cancel()
            crew.close()


def _submit(executor: Executor, crew: Crew, job: Job) -> Future[Outcome]:
    try:
        return executor.submit(Crew.run, crew, job)
    except (RuntimeError, OSError) as error:
        raise Undecided(f"the executor takes no more work: {error}") from None


def _outcome(future: Future[Outcome]) -> Outcome:
    try:
        return future.result()
    except (BrokenExecutor, CancelledError) as error:
        raise Undecided(f"the executor has stopped: {error!r:.200}") from None
    except Exception as error:  # each executor has errors of its own for a lost job
        return Outcome((), f"the job was lost: {error!r:.200}", accident=True)


@contextmanager
def dask_cluster(address: str) -> Iterator[tuple[Executor, int]]:
    """An executor on the cluster, and how many jobs it can run at once."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler needs the package distributed, which the extra 'dask' installs") from None
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, RuntimeError) as error:
        raise InputError(f"cannot reach the scheduler {address!r}: {error}") from None
    with client:
        yield client.get_executor(pure=False), min(MAX_JOBS, max(1, sum(client.nthreads().values())))
