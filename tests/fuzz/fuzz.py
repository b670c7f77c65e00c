"""Feed certdf damaged and extreme input, and list each kind of fault once. Linux only.

python tests/fuzz/fuzz.py certificates --seed 1 --seconds 60 --save faults
python tests/fuzz/fuzz.py certificates --replay faults/certificates-1-207
"""

import argparse
import gc
import importlib
import itertools
import pkgutil
import sys
from collections import Counter
from contextlib import suppress
from functools import partial
from pathlib import Path
from random import Random

import certificate_target
import command_target
import entry_target
from confined import confined

import certdf

TARGETS = {"certificates": certificate_target, "commands": command_target, "entries": entry_target}


def load_everything():
    """Import once, here, what every child would otherwise import."""
    for module in pkgutil.walk_packages(certdf.__path__, "certdf."):
        if not module.name.endswith("__main__"):
            with suppress(ModuleNotFoundError):
                importlib.import_module(module.name)


def trials(target, seed, seconds_each=3.0, megabytes=1000, extra=()):
    """Endless inputs with their outcomes. An input depends only on the samples, the seed and its position."""
    load_everything()
    for position in itertools.count():
        data = TARGETS[target].generate(Random(f"{seed}-{position}"), extra)
        yield data, confined(partial(TARGETS[target].run, data), seconds_each, megabytes)


def _options():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("target", choices=TARGETS)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--seconds", type=float, default=60, help="processor time for all inputs (default 60)")
    parser.add_argument("--each", type=float, default=3, help="processor time after which one is slow (default 3)")
    parser.add_argument("--memory", type=int, default=1000, help="megabytes for one input (default 1000)")
    parser.add_argument("--samples", type=Path, action="append", default=[], help="a folder of more inputs to mutate")
    parser.add_argument("--save", type=Path, help="a folder for the input and the messages of each fault")
    parser.add_argument("--replay", type=Path, nargs="+", help="run these saved inputs instead")
    return parser.parse_args()


def main():
    options = _options()
    load_everything()
    gc.freeze()  # or each child would copy the whole heap when it collects
    if options.replay:
        for path in options.replay:
            outcome = confined(partial(TARGETS[options.target].run, path.read_bytes()), options.each, options.memory)
            print(f"{path}: status {outcome.status}, {outcome.seconds:.2f} s, {outcome.fault}\n{outcome.messages}")
        return 0
    statuses, faults, spent = Counter(), Counter(), 0.0
    runs = trials(options.target, options.seed, options.each, options.memory, tuple(options.samples))
    for position, (data, outcome) in enumerate(runs):
        statuses[outcome.fault or f"status {outcome.status}"] += 1
        if outcome.fault:
            name = f"{options.target}-{options.seed}-{position}"
            faults[outcome.fault, outcome.place] += 1
            if faults[outcome.fault, outcome.place] == 1:
                print(f"{name}: {outcome.fault}: {outcome.place}", flush=True)
            if options.save:
                options.save.mkdir(parents=True, exist_ok=True)
                (options.save / name).write_bytes(data)
                (options.save / f"{name}.log").write_text(f"{outcome.fault}: {outcome.place}\n{outcome.messages}")
        if (spent := spent + outcome.seconds) >= options.seconds:
            break
    print(f"{statuses.total()} inputs:", ", ".join(f"{kind}: {count}" for kind, count in sorted(statuses.items())))
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
