"""Auditing the OEIS entries in many files."""

import os
import re
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import Executor
from contextlib import closing
from dataclasses import dataclass
from typing import NamedTuple

from certdf import limits
from certdf.errors import CertdfError, InputError, LimitExceeded
from certdf.files import PathLike
from certdf.oeis.auditing.findings import LineFinding, audit_entry
from certdf.oeis.bulk.results import ResultFolder
from certdf.oeis.reading.entries import Entry, read_entries
from certdf.workers.folders import files_in
from certdf.workers.jobs import Job, Outcome
from certdf.workers.scheduling import check_jobs, in_order

TIMEOUT_SECONDS, MEMORY_MEGABYTES = 60.0, 2000

# A b-file such as b000045.txt lists terms only.
_ENTRY_FILE = re.compile(r"(?!b[0-9]+\.txt$).*\.(seq|json|txt)|A[0-9]+", re.IGNORECASE | re.DOTALL)


@dataclass(frozen=True)
class Settings:
    """All that the findings about an entry depend on, besides the entry."""

    digits: int
    effort: int
    timeout: float | None
    memory: int | None

    def __post_init__(self) -> None:
        if not isinstance(self.digits, int) or self.digits < 1:
            raise InputError("the number of digits must be a positive integer")
        limits.DIGITS.check(self.digits)
        limits.check_allowance(self.timeout, self.memory)


class _Task(NamedTuple):
    files_before: int
    entry: Entry | None = None  # None if the findings are known already
    key: str = ""


def audit_entries(
    paths: PathLike | Iterable[PathLike],
    *,
    executor: Executor | None = None,
    jobs: int = 1,
    timeout: float | None = TIMEOUT_SECONDS,
    memory: int | None = MEMORY_MEGABYTES,
    digits: int = 30,
) -> Iterator[LineFinding]:
    """The findings about the OEIS entries in files and folders, in the order of the input.

    Each entry runs in a worker process, within `timeout` seconds and `memory` megabytes. There are `jobs` of them, or
    one for each worker of `executor`. A file that cannot be read gives an `unread` finding whose `entry` is empty.
    """
    check_jobs(jobs)
    settings = Settings(digits, limits.current_effort(), timeout, memory)
    batches = audit_by_entry([paths] if isinstance(paths, str | os.PathLike) else paths, settings, executor, jobs)

    def flattened() -> Iterator[LineFinding]:
        with closing(batches):
            for findings in batches:
                yield from findings

    return flattened()


def entry_files(paths: Iterable[PathLike], results: ResultFolder | None) -> Iterator[tuple[str, str | None]]:
    return files_in(
        dict.fromkeys(os.fspath(path) for path in paths),
        lambda name: _ENTRY_FILE.fullmatch(name) is not None,
        "OEIS entries (*.seq, *.json, *.txt)",
        results.path if results else None,
    )


def audit_by_entry(
    paths: Iterable[PathLike],
    settings: Settings,
    executor: Executor | None,
    jobs: int,
    results: ResultFolder | None = None,
    progress: Callable[[int], None] = lambda files_done: None,
) -> Generator[tuple[LineFinding, ...], None, None]:
    """The findings of each entry. Those that `results` has are not computed again, and new ones are saved there."""
    files_done = 0
    with closing(in_order(_tasks(paths, settings, results), executor, jobs, lambda: progress(files_done))) as outcomes:
        for task, outcome in outcomes:
            files_done = task.files_before + 1
            findings = _findings(task.entry, outcome) if task.entry else outcome.items
            if results and task.entry:
                results.save_certificates(findings)
                if not outcome.accident:
                    results.remember(task.key, findings)
            yield findings


def _tasks(
    paths: Iterable[PathLike], settings: Settings, results: ResultFolder | None
) -> Iterator[tuple[_Task, Job | Outcome]]:
    for count, (file, fault) in enumerate(entry_files(paths, results)):
        try:
            if fault:
                raise InputError(fault)
            for entry in read_entries(file):
                key = results.fingerprint(entry, settings) if results else ""
                if results and (known := results.recall(key)) is not None:
                    yield _Task(count), Outcome(known)
                else:
                    job = Job(audit_entry, (entry, settings.digits), settings.effort, settings.timeout, settings.memory)
                    yield _Task(count, entry, key), job
        except CertdfError as error:
            detail = f"{file!r}: {error}" if isinstance(error, LimitExceeded) else str(error)
            yield _Task(count), Outcome((LineFinding("", file, 0, "formula", "unread", "", detail=detail),))


def _findings(entry: Entry, outcome: Outcome) -> tuple[LineFinding, ...]:
    findings: list[LineFinding] = sorted(outcome.items, key=lambda finding: finding.line)
    if outcome.stopped:
        reached = {finding.line for finding in findings}
        open_formulas = [row for row in entry.lines if row[0] not in reached and row[1] == "F"]
        line, _, text = (*open_formulas, *entry.lines, (1, "", ""))[0]
        detail = f"the audit of this entry is incomplete: {outcome.stopped}"
        findings.append(LineFinding(entry.number, entry.file, line, "formula", "undecided", text, detail=detail))
    return tuple(findings)
