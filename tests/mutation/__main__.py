"""Mutation testing of the verifier. See README.md in this folder."""

import argparse
import json
import os
import sys
import time
import tomllib
from bisect import bisect
from collections import Counter, defaultdict
from itertools import accumulate
from math import inf
from pathlib import Path

import pytest
from hypothesis import Phase, settings
from mutants import mutants_of
from trials import REPOSITORY, VERIFIER, Trials, digest, name_of

HARMLESS = Path(__file__).with_name("harmless")
STATE = REPOSITORY / ".pytest_cache" / "mutation"
TESTS = [
    "tests/verifier",
    "tests/manual/test_gallery.py::test_a_frozen_certificate_opens_whole_and_verifies",
    *(
        f"tests/holonomic/test_named_functions.py::test_a_{row}"
        for row in ("function_at_a_point", "function_at_0", "sequence")
    ),
]
COLUMNS = ["mutants", "killed", "explained", "unexplained"]


def load(name):
    path = STATE / f"{name}.json"
    return json.loads(path.read_text()) if path.exists() else {}


def save(name, data):
    STATE.mkdir(parents=True, exist_ok=True)
    (STATE / "unfinished").write_text(json.dumps(data))
    (STATE / "unfinished").replace(STATE / f"{name}.json")


def harmless():
    """The function and the text of each mutant that is explained. No key names a file, so a function may move."""
    listed = [tomllib.loads(path.read_text(encoding="utf-8")) for path in sorted(HARMLESS.glob("*.toml"))]
    return {(function, text) for table in listed for function, reasons in table.items() for text in reasons}


def homes():
    """For the function and the text of each mutant, the files that have it."""
    found = defaultdict(set)
    for path in VERIFIER.rglob("*.py"):
        for mutant in mutants_of(path.read_text(encoding="utf-8")):
            found[mutant.function, mutant.text].add(name_of(path))
    return found


class Campaign:
    """The mutants of one file. A result has the stamps of the tests that passed, or that of the test that failed."""

    def __init__(self, name, trials, seconds):
        self.name, self.trials, self.seconds, self.reaching = name, trials, seconds, trials.reaching(name)
        self.results, self.kills = load(f"results-{name.replace('/', '-')}"), Counter()
        self.mutants = list(mutants_of((VERIFIER / f"{name}.py").read_text(encoding="utf-8")))

    def stamp(self, test):
        return f"{self.trials.records[test]['stamp']}{digest(VERIFIER / f'{self.name}.py')} {test}"

    def cost(self, test):
        return self.trials.records[test]["seconds"] + 0.001

    def survives(self, mutant):
        def promise(test):
            """First come tests that are new to the mutant, are cheap, and have killed near here."""
            near = 1 + self.kills[test] + 5 * self.kills[test, mutant.function] + 50 * self.kills[test, mutant.lines]
            return test != killer, test in passed_before, self.cost(test) / near, test

        key, tests = f"{mutant.function}: {mutant.text}", set().union(*(self.reaching[line] for line in mutant.lines))
        result = self.results.get(key, {})
        killer, passed = result.get("killer", "").partition(" ")[2], set(result.get("passed", []))
        passed_before = {stamp.partition(" ")[2] for stamp in passed}
        if killer not in tests or result["killer"] != self.stamp(killer):
            untried = sorted((test for test in tests if self.stamp(test) not in passed), key=promise)
            chosen = untried[: 1 + bisect(list(accumulate(map(self.cost, untried))), self.seconds)]
            self.trials.warm_up(chosen)
            killer = chosen and self.trials.first_failure(self.name, mutant, chosen)
            passed = {stamp for stamp in passed if stamp.partition(" ")[2] not in chosen} | set(map(self.stamp, chosen))
            self.results[key] = {"killer": self.stamp(killer)} if killer else {"passed": sorted(passed)}
        if killer:
            self.kills.update([killer, (killer, mutant.function), (killer, mutant.lines)])
        return not killer

    def survivors(self, untried):
        """Those whose function and text are in `untried` count as survivors without a trial."""
        found, saved = [], time.monotonic()
        try:
            for mutant in self.mutants:
                if (mutant.function, mutant.text) in untried or self.survives(mutant):
                    found.append(mutant)
                if time.monotonic() > saved + 20:
                    save(f"results-{self.name.replace('/', '-')}", self.results)
                    saved = time.monotonic()
        finally:
            save(f"results-{self.name.replace('/', '-')}", self.results)
        return found


class Plugin:
    """Takes the place of pytest's own loop over the tests."""

    def __init__(self, names, explained, options):
        self.names, self.explained, self.options, self.rows = names, explained, options, {}

    def pytest_collection(self):
        settings.register_profile("mutation", settings.default, phases=[Phase.explicit, Phase.generate])
        settings.load_profile("mutation")

    def pytest_runtestloop(self, session):
        if session.testsfailed or not session.items:
            raise SystemExit("the tests cannot be collected")
        trials = Trials(session.items, load("records"))
        session.config.pluginmanager.register(trials)
        try:
            trials.record()
        finally:
            save("records", trials.records)
        for name in self.names:
            self.report(Campaign(name, trials, self.options.seconds))
        return True

    def report(self, campaign):
        name = campaign.name
        explained = self.explained & {(m.function, m.text) for m in campaign.mutants}
        survivors = campaign.survivors(set() if self.options.all else explained)
        unexplained = [m for m in survivors if (m.function, m.text) not in explained]
        for m in unexplained:
            print(f"{name}.py:{m.lines[0]} {m.function}: {m.text}")
        for function, text in sorted(explained - {(m.function, m.text) for m in survivors}):
            print(f"{name}.py: listed as harmless, but no survivor: {function}: {text}")
        total = len(campaign.mutants)
        self.rows[name] = [total, total - len(survivors), len(survivors) - len(unexplained), len(unexplained)]
        sys.stdout.flush()


def main():
    parser = argparse.ArgumentParser(prog="python tests/mutation", description=__doc__)
    parser.add_argument("files", nargs="*", help="files or folders of certdf/verifier (default: all)")
    parser.add_argument(
        "--check", action="store_true", help="only list the entries of harmless/ that fit no one mutant"
    )
    parser.add_argument("--tests", nargs="+", default=TESTS, help="paths or node ids, from the top of the repository")
    parser.add_argument("--seconds", type=float, default=inf, help="the time of the tests tried on each mutant")
    parser.add_argument("--all", action="store_true", help="try the mutants in harmless/ too")
    arguments = parser.parse_args()
    names = []
    for place in arguments.files or ["."]:
        found = sorted((VERIFIER / place).rglob("*.py")) or [VERIFIER / f"{place.removesuffix('.py')}.py"]
        if not found[0].exists():
            parser.error(f"certdf/verifier has no file or folder {place}")
        names += [name_of(path) for path in found if path.name != "costs.py"]
    explained, files = harmless(), homes()
    faults = {key: len(files[key]) for key in explained if len(files[key]) != 1}
    if arguments.check:
        for (function, text), count in sorted(faults.items()):
            print(f"listed as harmless, but in {count} files: {function}: {text}")
        return int(bool(faults))
    os.chdir(REPOSITORY)
    sys.path.insert(0, str(REPOSITORY))
    plugin = Plugin(names, explained - set(faults), arguments)
    status = pytest.main(
        ["-qq", "--disable-warnings", "--capture=no", "-p", "no:xdist", "-p", "no:faulthandler", *arguments.tests],
        [plugin],
    )
    totals = [sum(row[i] for row in plugin.rows.values()) for i in range(len(COLUMNS))]
    for name, row in {"file": COLUMNS, **plugin.rows, "total": totals}.items():
        print(f"{name:36}" + "".join(f"{cell:>13}" for cell in row))
    return 2 if status else int(totals[-1] > 0)


if __name__ == "__main__":
    sys.exit(main())
