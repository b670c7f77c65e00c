"""Running jobs in processes that can be killed, since FLINT keeps the GIL and may abort.

These are plain subprocesses. Those of `multiprocessing` cannot be started by a daemonic process such as a Dask worker,
and would import the caller's main script again.
"""

import atexit
import os
import pickle
import re
import subprocess
import sys
import tempfile
import threading
from contextlib import suppress
from functools import cache
from typing import IO, Any, cast

from certdf.workers.jobs import Job, Message, Outcome

_PROGRAM = "from certdf.workers.worker_program import serve; serve()"
_JOBS_PER_PROCESS = 200  # then caches and leaks are given back
_NO_MEMORY = re.compile(r"(re)?allocate|MemoryError|out of memory", re.IGNORECASE)


class _Worker:
    def __init__(self) -> None:
        self.log = tempfile.TemporaryFile()  # noqa: SIM115
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-c", _PROGRAM],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self.log,
            env={**os.environ, "PYTHONPATH": os.pathsep.join(map(str, sys.path))},
            start_new_session=True,  # Ctrl-C is for the parent, which then ends its workers
        )
        self.requests, self.replies = cast(IO[bytes], self.process.stdin), cast(IO[bytes], self.process.stdout)
        self.jobs = 0
        self.overdue = False

    def start(self, job: Job) -> bool:
        self.jobs += 1
        with suppress(OSError):
            # Pickled twice, so that the worker's listening thread imports nothing.
            self.requests.write(pickle.dumps(pickle.dumps(job)))
            self.requests.flush()
        return self._receive()[0] is Message.STARTED

    def finish(self, job: Job) -> Outcome:
        timer = threading.Timer(job.timeout or threading.TIMEOUT_MAX, self._expire)
        timer.daemon = True
        timer.start()
        items = []
        try:
            while (reply := self._receive())[0] is Message.ITEM:
                items.append(reply[1])
        finally:
            timer.cancel()
            timer.join()
        ending, reason = reply
        if ending is Message.FINISHED:
            return Outcome(tuple(items))
        if self.overdue:
            return Outcome(tuple(items), f"stopped at the time limit of {job.timeout:g} s (--timeout raises it)")
        if ending is Message.FAILED:
            return Outcome(tuple(items), f"internal error, {reason}. Please report it", accident=True)
        reason = self.cause_of_death() if ending is None else "out of memory"
        if job.memory and _NO_MEMORY.search(reason):
            return Outcome(tuple(items), f"stopped at the memory limit of {job.memory} MB (--memory raises it)")
        return Outcome(tuple(items), f"the worker process crashed ({reason})", accident=True)

    def cause_of_death(self) -> str:
        with suppress(subprocess.TimeoutExpired):
            self.process.wait(1)
        self.process.kill()
        status = self.process.wait()
        self.log.seek(max(0, self.log.seek(0, os.SEEK_END) - 200))
        last_words = " ".join(self.log.read().decode(errors="replace").split())
        return (f"signal {-status}" if status < 0 else f"exit status {status}") + (last_words and f": {last_words}")

    def close(self) -> None:
        self.process.kill()
        self.process.wait()
        for stream in (self.requests, self.replies, self.log):
            with suppress(OSError):
                stream.close()

    def _expire(self) -> None:
        self.overdue = True
        self.process.kill()

    def _receive(self) -> tuple[Message | None, Any]:
        try:
            return pickle.load(self.replies)
        except (EOFError, OSError, pickle.UnpicklingError):
            return None, None


class Crew:
    """Worker processes that are kept between jobs: one for each thread that is calling `run`."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._idle: list[_Worker] = []
        self._busy: set[_Worker] = set()
        self._closed = False

    def run(self, job: Job) -> Outcome:
        while worker := self._take():
            outcome = None
            try:
                if worker.start(job):
                    outcome = worker.finish(job)
                    return outcome
                if worker.jobs == 1:  # an older worker may have ended while idle, which costs no job
                    return Outcome((), f"the worker process did not start ({worker.cause_of_death()})", accident=True)
            finally:
                self._give_back(worker, healthy=outcome is not None and outcome.stopped is None)
        return Outcome((), "interrupted", accident=True)

    def close(self) -> None:
        with self._lock:
            self._closed = True
            for worker in self._busy:  # the thread that waits for it cleans up
                worker.process.kill()
            while self._idle:
                self._idle.pop().close()

    def _take(self) -> _Worker | None:
        with self._lock:
            if self._closed:
                return None
            worker = self._idle.pop() if self._idle else _Worker()
            self._busy.add(worker)
            return worker

    def _give_back(self, worker: _Worker, healthy: bool) -> None:
        with self._lock:
            self._busy.remove(worker)
            if healthy and not self._closed and not worker.overdue and worker.jobs < _JOBS_PER_PROCESS:
                self._idle.append(worker)
            else:
                worker.close()

    def __reduce__(self) -> tuple[Any, ...]:
        """Sent to another process by an executor, a crew stands for the one that this process keeps."""
        return _resident_crew, ()


def _resident_crew() -> Crew:
    return _crew_of(os.getpid())  # a forked process must not share its parent's pipes


@cache
def _crew_of(process_id: int) -> Crew:
    crew = Crew()
    atexit.register(crew.close)
    return crew
