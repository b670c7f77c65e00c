"""The verify command."""

import json
import os
from contextlib import closing

from certdf.certificate import Theorem
from certdf.cli.common import BAD_INPUT, DONE, REFUTED, UNDECIDED, Commands, Options, add_command, allowance, complain
from certdf.errors import CertdfError, InputError, Rejected

_FAILURES = ((Rejected, "rejected", REFUTED), (InputError, "error", BAD_INPUT), (CertdfError, "undecided", UNDECIDED))


def add_commands(commands: Commands) -> None:
    parser = add_command(commands, "verify", "check certificates, and print the theorem that each proves", _verify)
    parser.add_argument(
        "files",
        nargs="+",
        type=str.strip,
        metavar="FILE",
        help="a certificate, a folder to search for *.json, or - for standard input",
    )
    parser.add_argument("--jobs", type=int, default=1, metavar="N", help="the number of processes (default 1)")
    parser.set_defaults(uses_workers=_has_several)


def _has_several(options: Options) -> bool:
    return len(options.files) > 1 or os.path.isdir(options.files[0])


def _verify(options: Options) -> int:
    from certdf.workers.verifying import verify_files

    several = _has_several(options)
    with closing(verify_files(options.files, options.jobs, allowance(options) if several else None)) as results:
        statuses = {_announce(path, result, several, options) for path, result in results}
    return min(statuses - {DONE}, default=DONE)


def _announce(path: str, result: Theorem | CertdfError, labelled: bool, options: Options) -> int:
    # A file's name must not be able to pass for a verdict.
    label = f"{path!r}: " if labelled else ""
    if isinstance(result, CertdfError):
        verdict, status = next(row[1:] for row in _FAILURES if isinstance(result, row[0]))
        complain(f"{label}{verdict}: {result}")
        if options.json:
            print(json.dumps({"file": path, "verdict": verdict, "statement": None, "reason": str(result)}))
        return status
    keys = {"file": path, **vars(result)}
    print(json.dumps(keys) if options.json else f"{label}{result.verdict}: {result.statement}\n({result.method})")
    return DONE
