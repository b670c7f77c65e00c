"""The command that checks a claimed asymptotic formula: audit."""

import certdf
from certdf.cli import common
from certdf.cli.common import DONE, REFUTED, Commands, Options, add_computing_command


def add_commands(commands: Commands) -> None:
    parser = add_computing_command(commands, "audit", "confirm or refute an asymptotic formula", _audit)
    common.add_object(parser)
    parser.add_argument("--claim", required=True, metavar='"a(n) ~ ..."', help="the formula to check, or @FILE")
    parser.add_argument(
        "--digits", type=int, default=30, metavar="D", help="compare constants to D digits (default 30)"
    )


def _audit(options: Options) -> int:
    sequence = common.read_sequence(options)
    finding = certdf.audit(sequence, common.source(options.claim), digits=options.digits, verify=options.verify)
    result = finding._certified()
    keys = ("verdict", "statement", "digits", "part", "formula", "hint", "remarks")
    common.announce(options, result, str(finding), {key: getattr(finding, key) for key in keys})
    return DONE if finding else REFUTED
