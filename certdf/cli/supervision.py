"""Bounding the time and memory of a command.

FLINT keeps the GIL and aborts when memory runs out, so no thread or handler in its process could report either.
The work runs in a forked child, which the kernel stops, and the parent only waits and explains.
"""

import os
import signal
import sys
import traceback
from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import NoReturn

from certdf.errors import LimitExceeded, Undecided
from certdf.limits import Allowance
from certdf.workers.memory import address_space, cap_address_space

_GRACE_SECONDS = 1  # for the child to clean up after Ctrl-C


def supervised(work: Callable[[], int], allowance: Allowance, outputs: Iterable[str] = ()) -> int:
    """The exit status that `work` returns. `outputs` are the files that it may write."""
    if sys.platform == "win32":
        return work()
    sys.stdout.flush()
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)
    watched, held = os.pipe()
    try:
        child = os.fork()
    except OSError as error:
        raise Undecided(f"cannot start a process for the work: {error.strerror}") from None
    if not child:
        os.close(held)
        _as_child(work, allowance, outputs, watched)
    status = _wait(child)
    if status >= 0:
        return status
    if status == -signal.SIGPROF:
        raise LimitExceeded(f"stopped at the limit of {allowance.seconds:g} s of processor time (--timeout raises it)")
    if status == -signal.SIGABRT:
        raise LimitExceeded(f"aborted, most likely at {memory_limit(allowance)}")
    if status == -signal.SIGKILL:
        raise Undecided("the work was killed, perhaps because the machine ran out of memory")
    raise Undecided(f"internal error, the work ended with signal {-status}. Please report it")


def memory_limit(allowance: Allowance) -> str:
    return f"the memory limit of {allowance.megabytes} MB (--memory raises it)"


def _wait(child: int) -> int:
    try:
        return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    except KeyboardInterrupt:
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        signal.signal(signal.SIGALRM, lambda *_: os.kill(child, signal.SIGKILL))
        with suppress(ProcessLookupError, ChildProcessError):
            os.kill(child, signal.SIGINT)
            signal.alarm(_GRACE_SECONDS)
            os.waitpid(child, 0)
        signal.alarm(0)
        raise


def _as_child(work: Callable[[], int], allowance: Allowance, outputs: Iterable[str], watched: int) -> NoReturn:
    status = 128 + signal.SIGINT
    try:
        if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
            signal.signal(signal.SIGINT, _interrupt_once)
        _end_with_parent(watched)
        if not any(os.path.exists(path) and os.path.samestat(os.stat(path), os.fstat(1)) for path in outputs):
            _divert_flint_messages()
        cap_address_space(address_space() + (allowance.megabytes << 20))
        signal.signal(signal.SIGPROF, signal.SIG_DFL)
        signal.setitimer(signal.ITIMER_PROF, allowance.seconds)
        status = work()
    except Exception:  # let through by CERTDF_DEBUG
        traceback.print_exc()
        status = 1
    finally:
        with suppress(OSError):
            sys.stdout.flush()
        os._exit(status)


def _interrupt_once(*_: object) -> NoReturn:
    """Ctrl-C arrives twice, from the terminal and from the parent, and the second must not stop the cleaning up."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    raise KeyboardInterrupt


def _end_with_parent(watched: int) -> None:
    """The pipe closes when the parent ends, however it ends. On Linux the SIGIO for that is fatal."""
    import fcntl

    signal.signal(signal.SIGIO, signal.SIG_DFL)
    with suppress(OSError):
        fcntl.fcntl(watched, fcntl.F_SETOWN, os.getpid())
        fcntl.fcntl(watched, fcntl.F_SETFL, os.O_ASYNC)


def _divert_flint_messages() -> None:
    """FLINT prints its last words on standard output, where they would pass for a result."""
    sys.stdout = open(os.dup(1), "w", encoding=sys.stdout.encoding, errors=sys.stdout.errors)  # noqa: SIM115
    os.dup2(2, 1)
