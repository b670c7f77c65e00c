"""Verifying many certificates, in worker processes."""

from collections.abc import Generator, Iterable, Iterator
from contextlib import closing

from certdf.certificate import Certificate, Theorem, verify
from certdf.errors import CertdfError, InputError, Undecided
from certdf.limits import Allowance, current_effort
from certdf.workers.folders import files_in
from certdf.workers.jobs import Job, Outcome

Result = Theorem | CertdfError


def verify_files(paths: Iterable[str], jobs: int, each: Allowance | None) -> Generator[tuple[str, Result], None, None]:
    """Each file, and each *.json below a folder, with its theorem or the reason why it has none.

    With an allowance for each file, a costly one does not keep the others from being checked.
    """
    found = files_in(paths, lambda name: name.lower().endswith(".json"), "certificates (*.json)")
    if jobs == 1 and each is None:
        for path, fault in found:
            yield path, InputError(fault) if fault else next(_results(path))
        return
    from certdf.workers.scheduling import check_jobs, in_order

    check_jobs(jobs)
    with closing(in_order(((path, _task(path, fault, each)) for path, fault in found), None, jobs)) as outcomes:
        for path, outcome in outcomes:
            yield path, outcome.items[0] if outcome.items else Undecided(outcome.stopped)


def _task(path: str, fault: str | None, each: Allowance | None) -> Job | Outcome:
    if fault:
        return Outcome((InputError(fault),))
    source: str | Certificate = path
    if path == "-" or path.startswith(("/dev/", "/proc/")):  # a worker has other descriptors
        try:
            source = Certificate.load(path)
        except CertdfError as error:
            return Outcome((error,))
    return Job(_results, (source,), current_effort(), *each or ())


def _results(source: str | Certificate) -> Iterator[Result]:
    try:
        yield verify(source)
    except CertdfError as error:
        yield error
