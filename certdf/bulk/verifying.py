"""Verifying many certificates, in worker processes if asked."""

from collections.abc import Generator, Iterable, Iterator
from contextlib import closing

from certdf.bulk.folders import files_in
from certdf.bulk.jobs import Job, Outcome
from certdf.certificate import Theorem, verify
from certdf.errors import CertdfError, InputError, Undecided
from certdf.limits import current_effort

Result = Theorem | CertdfError


def verify_files(paths: Iterable[str], jobs: int = 1) -> Generator[tuple[str, Result], None, None]:
    """Each file, and each *.json below a folder, with its theorem or the reason why it has none."""
    found = files_in(paths, lambda name: name.lower().endswith(".json"), "certificates (*.json)")
    if jobs == 1:
        for path, fault in found:
            yield path, InputError(fault) if fault else _result(path)
        return
    from certdf.bulk.scheduling import check_jobs, in_order

    check_jobs(jobs)
    with closing(in_order(((path, _task(path, fault)) for path, fault in found), None, jobs)) as outcomes:
        for path, outcome in outcomes:
            yield path, outcome.items[0] if outcome.items else Undecided(outcome.stopped)


def _task(path: str, fault: str | None) -> Job | Outcome:
    if fault:
        return Outcome((InputError(fault),))
    if path == "-" or path.startswith(("/dev/", "/proc/")):  # a worker has other descriptors
        return Outcome((_result(path),))
    return Job(_results, (path,), current_effort())


def _results(path: str) -> Iterator[Result]:
    yield _result(path)


def _result(path: str) -> Result:
    try:
        return verify(path)
    except CertdfError as error:
        return error
