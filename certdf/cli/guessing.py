"""The guess command."""

from pathlib import Path
from typing import Any

import certdf
from certdf import files, limits
from certdf.cli import common
from certdf.cli.common import DONE, Commands, Options, add_computing_command
from certdf.cli.exact import radicals_of


def add_commands(commands: Commands) -> None:
    parser = add_computing_command(commands, "guess", "conjecture a definition from terms", _guess)
    parser.add_argument(
        "data", metavar="DATA", help='terms such as "1, 1, 2, 5", a file of them, or - for standard input'
    )
    parser.add_argument("--kind", choices=("recurrence", "ode", "algebraic"), default="recurrence", help="what to find")
    parser.add_argument("--egf", action="store_true", help="an equation for the exponential generating function")
    parser.add_argument("--offset", type=int, metavar="N", help="the index of the first term")
    parser.add_argument("--column", metavar="NAME", help="the column of a table, by name or by position from 1")
    parser.add_argument("--max-order", type=int, metavar="R", help="the highest order, or degree in y")
    parser.add_argument("--max-degree", type=int, metavar="D", help="the highest degree of a coefficient")
    parser.add_argument(
        "--equivalence",
        type=str.strip,
        metavar="FILE",
        help="save the proof that a converted guess equals the first one",
    )


def _text(argument: str) -> str:
    argument = argument.strip()
    if argument.startswith("@"):
        return files.read_text(argument[1:], limits.TEXT_BYTES)
    try:
        is_file = argument == "-" or (len(argument) < 4096 and bool(argument) and Path(argument).exists())
    except OSError:
        is_file = False
    looks_like_one = Path(argument).suffix.lower() in (".txt", ".csv", ".tsv", ".json", ".dat")
    return files.read_text(argument, limits.TEXT_BYTES) if is_file or looks_like_one else argument


def _guess(options: Options) -> int:
    found = certdf.guess(
        _text(options.data),
        options.kind,
        egf=options.egf,
        offset=options.offset,
        column=options.column,
        max_order=options.max_order,
        max_degree=options.max_degree,
        verify=options.verify,
    )
    keys: dict[str, Any] = {
        "verdict": found.verdict,
        "definition": found.definition,
        "kind": options.kind,
        "egf": found.egf,
        "order": found.value.order,
        "degree": found.value.degree,
        "spare": found.spare,
        "source": found.source and found.source.definition,
        "radicals": radicals_of(found.value, options),
    }
    # Remarks are comment lines, so that the whole output can be read back as @FILE.
    lines = [f"# {found._label}", found.definition]
    if keys["radicals"]:
        lines.append(f"# in radicals: {keys['radicals']}")
    if keys["source"]:
        lines.append(f"# proved to follow from the conjecture {keys['source']}")
    if options.equivalence is not None and found.equivalence is not None:
        found.equivalence.certificate.save(options.equivalence)
    elif options.equivalence is not None:
        common.complain("this definition was guessed directly, so there is no equivalence to save")
    common.announce(options, found._terms, "\n".join(lines), keys)
    return DONE
