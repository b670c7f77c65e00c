"""Running one input in a forked child with limits on memory and processor time, since FLINT may abort or not return."""

import faulthandler
import os
import re
import resource
import signal
import sys
import tempfile
import traceback
from pathlib import Path
from typing import NamedTuple

_RAISED = 70
_FRAME = re.compile(r'File ".*/certdf/(.*?)", line (\d+),? in (\S+)')
_CAUGHT = re.compile("internal error|is a bug|verifier failed with|out of memory|past what this process allows")


class Outcome(NamedTuple):
    status: int
    """The exit status, or minus the signal."""
    seconds: float
    messages: str

    @property
    def fault(self):
        """The kind of fault, if any. An internal error that was caught and reported politely is one too."""
        if self.status == -signal.SIGPROF:
            return "slow"
        if self.status < 0:
            return "abort"
        if self.status not in (0, 1, 2, 3):
            return "traceback"
        if _CAUGHT.search(self.messages):
            return "caught"
        return "late refusal" if self.seconds > 1 and "past the limit" in self.messages else None

    @property
    def place(self):
        """The innermost frames within certdf, or else the start of the message without its numbers."""
        frames = [f"{file}:{name}" for file, _, name in _FRAME.findall(self.messages)]
        if not frames:
            return re.sub(r"\d+", "#", self.messages.strip())[:90]
        return " < ".join((frames if self.status < 0 else frames[::-1])[:2])


def confined(action, seconds, megabytes):
    """Call `action`, which returns an exit status, in an empty folder."""
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile() as log:
        if not (child := os.fork()):
            status = _RAISED
            try:
                _confine(folder, log, seconds, megabytes)
                status = action()
            except SystemExit as stop:
                status = stop.code
            except BaseException:
                traceback.print_exc()
            finally:
                os._exit(status)
        _, ending, usage = os.wait4(child, 0)
        log.seek(0)
        messages = log.read(1 << 20).decode(errors="replace")
    return Outcome(os.waitstatus_to_exitcode(ending), usage.ru_utime + usage.ru_stime, messages)


def _confine(folder, log, seconds, megabytes):
    os.chdir(folder)
    os.environ["CERTDF_DEBUG"] = "1"
    nothing = os.open(os.devnull, os.O_RDWR)
    for source, target in ((nothing, 0), (nothing, 1), (log.fileno(), 2)):
        os.dup2(source, target)
    sys.stdin, sys.stdout, sys.stderr = open(0), open(1, "w"), open(2, "w", 1, errors="backslashreplace")  # noqa: SIM115
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    in_use = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
    resource.setrlimit(resource.RLIMIT_AS, (in_use + (megabytes << 20), resource.getrlimit(resource.RLIMIT_AS)[1]))
    # These handlers are in C, so they show the stack even while FLINT holds the GIL.
    faulthandler.enable(2, all_threads=False)
    faulthandler.register(signal.SIGPROF, 2, all_threads=False, chain=True)
    signal.setitimer(signal.ITIMER_PROF, seconds)
