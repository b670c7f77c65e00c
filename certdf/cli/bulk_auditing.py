"""The audit command on files and folders of OEIS entries."""

import os
import shutil
import sys
from collections.abc import Callable, Sequence
from contextlib import ExitStack, closing

from certdf import __version__, progress
from certdf.cli.common import BAD_INPUT, DONE, REFUTED, Options, complain
from certdf.cli.meter import clear_line
from certdf.errors import InputError
from certdf.files import replacing, writing_to
from certdf.language.diagnostics import printable
from certdf.oeis.auditing.findings import LineFinding
from certdf.oeis.bulk import runs, table
from certdf.oeis.bulk.page import html_report
from certdf.oeis.bulk.results import ResultFolder, json_line
from certdf.workers.scheduling import check_jobs, dask_cluster

_BAR_WIDTH = 24


def audit_files(paths: list[str], options: Options) -> int:
    timeout = runs.TIMEOUT_SECONDS if options.timeout is None else options.timeout
    memory = runs.MEMORY_MEGABYTES if options.memory is None else options.memory
    settings = runs.Settings(options.digits, options.effort, timeout, memory)
    executor, jobs = None, 1 if options.jobs is None else options.jobs
    check_jobs(jobs)
    _keep_inputs_safe(paths, options)
    results = None if options.output is None else ResultFolder(options.output, __version__)
    totals = table.Totals()
    with ExitStack() as stack:
        if options.scheduler is not None:
            executor, capacity = stack.enter_context(dask_cluster(options.scheduler))
            jobs = max(jobs, capacity)
        if results:
            stack.enter_context(results.claimed())
            log = stack.enter_context(replacing(results.findings))
        page = None
        if options.html is not None:
            page = stack.enter_context(html_report(options.html, __version__, certificates_saved=bool(results)))
        batches = runs.audit_by_entry(paths, settings, executor, jobs, results, _progress_bar(paths, results))
        for findings in stack.enter_context(closing(batches)):
            if results:
                with writing_to(results.findings):
                    log.writelines(json_line(finding, saved=True) + "\n" for finding in findings)
            if page:
                page.add(findings)
            _show(findings, options, first=totals.entries == 0)
            totals.add(findings)
    if options.json:
        complain(str(totals))
    else:
        clear_line()
        print(f"\n{totals}" if totals.entries else totals)
    return REFUTED if totals.verdicts["refuted"] else BAD_INPUT if totals.unreadable_files else DONE


def _keep_inputs_safe(paths: list[str], options: Options) -> None:
    inputs = set(map(os.path.realpath, paths))
    for flag, target in (("-o", options.output), ("--html", options.html)):
        if target is not None and (not target or os.path.realpath(target) in inputs):
            raise InputError(f"{flag} needs a path that is not one of the inputs")


def _show(findings: Sequence[LineFinding], options: Options, first: bool) -> None:
    clear_line()
    unreadable = table.is_unreadable_file(findings)
    if unreadable:
        complain(f"error: {printable(findings[0].detail)}")
    if options.json:
        for finding in findings:
            print(json_line(finding, saved=options.output is not None))
    elif not unreadable:
        if first:
            print(table.HEADING)
        for row in table.rows(findings, shutil.get_terminal_size((120, 24)).columns):
            print(row)
    sys.stdout.flush()


def _progress_bar(paths: list[str], results: ResultFolder | None) -> Callable[[int], None]:
    if not sys.stderr.isatty():
        return lambda done: None
    total = max(1, sum(1 for _ in runs.entry_files(paths, results)))

    def show(done: int) -> None:
        progress.report(f"[{'#' * (_BAR_WIDTH * min(done, total) // total):{_BAR_WIDTH}}] {done}/{total} files")

    return show
