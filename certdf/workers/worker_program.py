"""The program of a worker process: it reads jobs from standard input, and sends back each item as it is made."""

import os
import pickle
import queue
import signal
import sys
import threading
from typing import IO

from certdf.limits import effort
from certdf.workers.jobs import Job, Message
from certdf.workers.memory import address_space, cap_address_space

_IDLE_SECONDS = 30
_GRACE_SECONDS = 5


def serve() -> None:
    # FLINT prints its errors on standard output, where they would corrupt the replies.
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    requests = queue.SimpleQueue[bytes]()
    threading.Thread(target=_listen, args=(requests,), daemon=True).start()
    resting_size = None
    try:
        while True:
            job: Job = pickle.loads(requests.get(timeout=_IDLE_SECONDS))
            resting_size = resting_size or address_space()
            _send(replies, Message.STARTED)
            _run(job, replies, resting_size)
    except (queue.Empty, BrokenPipeError):
        os._exit(0)


def _listen(requests: queue.SimpleQueue[bytes]) -> None:
    """The input ends when the parent does, however it ends. The worker then stops, even within a job."""
    try:
        with open(0, "rb", closefd=False) as stream:
            while True:
                requests.put(pickle.load(stream))
    finally:
        os._exit(0)


def _run(job: Job, replies: IO[bytes], resting_size: int) -> None:
    # The parent enforces the time limit. The alarm ends a worker that has lost it while FLINT holds the GIL.
    _set_limits(job.timeout and int(job.timeout) + _GRACE_SECONDS, job.memory and resting_size + (job.memory << 20))
    ending, reason = Message.FINISHED, None
    try:
        with effort(job.effort):
            for item in job.produce(*job.arguments):
                _send(replies, Message.ITEM, item)
    except MemoryError:
        ending = Message.OUT_OF_MEMORY
    except Exception as error:
        ending, reason = Message.FAILED, f"{error!r:.200}"
    _set_limits(None, None)
    _send(replies, ending, reason)


def _send(replies: IO[bytes], message: Message, content: object = None) -> None:
    replies.write(pickle.dumps((message, content)))
    replies.flush()


def _set_limits(seconds: float | None, size: int | None) -> None:
    if sys.platform != "win32":
        signal.alarm(int(seconds or 0))
    cap_address_space(size)
