"""The verify command."""

import json

import certdf
from certdf.cli.common import BAD_INPUT, DONE, REFUTED, UNDECIDED, Commands, Options, add_command, complain
from certdf.errors import InputError, Rejected, Undecided

_FAILURES = ((Rejected, "rejected", REFUTED), (InputError, "error", BAD_INPUT), (Undecided, "undecided", UNDECIDED))


def add_commands(commands: Commands) -> None:
    parser = add_command(commands, "verify", "check certificates, and print the theorem that each proves", _verify)
    parser.add_argument(
        "files", nargs="+", type=str.strip, metavar="FILE", help="a certificate, or - for standard input"
    )


def _verify(options: Options) -> int:
    statuses = {_verify_file(path, options) for path in options.files}
    return min(statuses - {DONE}, default=DONE)


def _verify_file(path: str, options: Options) -> int:
    # A file's name must not be able to pass for a verdict.
    label = f"{path!r}: " if len(options.files) > 1 else ""
    try:
        theorem = certdf.verify(path)
    except (Rejected, InputError, Undecided) as error:
        verdict, status = next(row[1:] for row in _FAILURES if isinstance(error, row[0]))
        complain(f"{label}{verdict}: {error}")
        if options.json:
            print(json.dumps({"file": path, "verdict": verdict, "statement": None, "reason": str(error)}))
        return status
    keys = {"file": path, "verdict": theorem.verdict, "statement": theorem.statement, "method": theorem.method}
    print(json.dumps(keys) if options.json else f"{label}{theorem.verdict}: {theorem.statement}\n({theorem.method})")
    return DONE
