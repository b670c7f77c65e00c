"""Collected tests: which lines of the verifier each reaches, and whether one of them fails on a mutant."""

import ast
import gc
import os
import resource
import signal
import sys
import time
from collections import defaultdict
from functools import cache
from hashlib import sha256
from importlib import import_module
from pathlib import Path
from types import FunctionType

from _pytest.runner import runtestprotocol

REPOSITORY = Path(__file__).resolve().parents[2]
VERIFIER = REPOSITORY / "certdf" / "verifier"
HELPERS = sorted((REPOSITORY / "tests" / "support").glob("*.py"))
MEMORY = 3 << 30


def name_of(path):
    """Such as kernel/ring."""
    return Path(path).resolve().relative_to(VERIFIER).with_suffix("").as_posix()


@cache
def digest(*paths):
    return sha256(b"".join(path.read_bytes() for path in paths)).hexdigest()[:10]


def rebuild_tables(function, module):
    """The rows that a function made at import would not show its mutant."""
    names = function.__globals__
    for statement in module.body:
        if isinstance(statement, ast.AnnAssign) and isinstance(statement.value, ast.Dict):
            calls = (node.func for node in ast.walk(statement.value) if isinstance(node, ast.Call))
            if any(getattr(called, "id", None) == function.__qualname__ for called in calls):
                names[statement.target.id].update(eval(ast.unparse(statement.value), names))


class Trials:
    """`records` holds for each test its stamp, its processor time, and the lines that it reaches by file."""

    def __init__(self, items, records):
        self.items, self.records, self.warm = {item.nodeid: item for item in items}, records, set()
        self.in_child = False
        if (found := Path(import_module("certdf.verifier").__file__).resolve().parent) != VERIFIER:
            raise SystemExit(f"certdf is imported from {found.parent}, not from {REPOSITORY}")
        names = [name_of(path).replace("/", ".") for path in VERIFIER.rglob("*.py") if path.stem != "__init__"]
        modules = [import_module(f"certdf.verifier.{name}") for name in names]
        # A value cached without the mutant would hide it.
        modules += {item.module for item in items}
        self.caches = [value for module in modules for value in vars(module).values() if hasattr(value, "cache_clear")]
        # Replacing the code of a function reaches every name, table and decorator that refers to it.
        found = (f for f in gc.get_objects() if isinstance(f, FunctionType))
        self.functions = {(f.__code__.co_filename, f.__code__.co_qualname): f for f in found}

    def pytest_runtest_makereport(self, call):
        if self.in_child and call.excinfo and call.excinfo.typename != "Skipped":
            os._exit(1)  # Formatting the failure would take longer than the test.

    def stamp(self, test, files):
        """This changes with the test's file, the helpers and the files of the verifier that it reaches."""
        reached = [path for name in sorted(files) if (path := VERIFIER / f"{name}.py").exists()]
        return digest(self.items[test].path, *HELPERS, *reached)

    def run(self, test):
        for function in self.caches:
            function.cache_clear()
        started = time.process_time()
        if any(report.failed for report in runtestprotocol(self.items[test], log=False)):
            raise SystemExit(f"{test} fails without a mutant")
        return time.process_time() - started

    def record(self):
        """Trace each test that has no current record."""

        def trace(frame, event, _):
            if not frame.f_code.co_filename.startswith(folder):
                return None
            reached[frame.f_code.co_filename].add(frame.f_lineno)
            return trace

        folder = str(VERIFIER)
        for test in self.items:
            if test not in self.records or self.records[test]["stamp"] != self.stamp(test, self.records[test]["lines"]):
                reached = defaultdict(set)
                sys.settrace(trace)
                try:
                    seconds = self.run(test)
                finally:
                    sys.settrace(None)
                lines = {name_of(name): sorted(numbers - {None}) for name, numbers in reached.items()}
                self.records[test] = {"stamp": self.stamp(test, lines), "seconds": seconds, "lines": lines}

    def reaching(self, name):
        """For each line of this file, the tests that reach it."""
        tests = defaultdict(set)
        for test in self.items:
            for line in self.records[test]["lines"].get(name, []):
                tests[line].add(test)
        return tests

    def warm_up(self, tests):
        """Run each test once here, untraced, so that the forks inherit what it imports."""
        for test in sorted(set(tests) - self.warm):
            self.records[test]["seconds"] = self.run(test)
            self.warm.add(test)
        gc.freeze()

    def first_failure(self, name, mutant, tests):
        """The first of these tests that fails, crashes or takes far too long with the mutant in place, or None."""
        reader, writer = os.pipe()
        if (child := os.fork()) == 0:
            try:
                self.try_mutant(str(VERIFIER / f"{name}.py"), mutant, tests, writer)
                os._exit(0)
            finally:
                os._exit(2)
        os.close(writer)
        with os.fdopen(reader, "rb") as progress:
            begun = len(progress.read())
        status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        if not begun or status in (-signal.SIGINT, -signal.SIGTERM, -signal.SIGKILL):
            raise SystemExit(f"the trial of {mutant.function}: {mutant.text} did not start, or was interrupted")
        return tests[begun - 1] if status else None

    def try_mutant(self, filename, mutant, tests, progress):
        self.in_child = True
        signal.signal(signal.SIGINT, signal.SIG_DFL)
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        for stream in (1, 2):
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
        self.functions[filename, mutant.function].__code__ = mutant.code(filename)
        os.write(progress, b".")  # A table that cannot be built fails the first test.
        rebuild_tables(self.functions[filename, mutant.function], mutant.module)
        for position, test in enumerate(tests):
            os.write(progress, b"." if position else b"")
            # FLINT delays Python's handlers, so the signal keeps its default action, which ends the process.
            signal.setitimer(signal.ITIMER_PROF, 1.5 + 5 * self.records[test]["seconds"])
            self.run(test)
