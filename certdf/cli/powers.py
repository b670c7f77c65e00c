"""The commands for powers and compositions: arbogast, bell, faa-di-bruno, power and compose."""

import argparse
from typing import Any

import certdf
from certdf.api.certified import Certified
from certdf.cli import common
from certdf.cli.common import DONE, Commands, Options, add_computing_command

_LIST = 'its first coefficients, such as "0, 1, 1/2", or @FILE'


def add_commands(commands: Commands) -> None:
    parser = add_computing_command(commands, "arbogast", "the coefficient of z^N in (a1*z + a2*z^2 + ...)^K", _arbogast)
    parser.add_argument("n", type=int, metavar="N", help="the power of z")
    parser.add_argument("k", type=int, metavar="K", nargs="?", help="the exponent; without it, the whole row N")
    parser.add_argument("--column", action="store_true", help="the column K, down to row N")
    parser.add_argument("--table", action="store_true", help="the rows 1 to N")

    parser = add_computing_command(commands, "bell", "a partial or complete Bell polynomial", _bell)
    parser.add_argument("n", type=int, metavar="N", help="the size of the set")
    parser.add_argument("k", type=int, metavar="K", nargs="?", help="the number of blocks; without it, their sum")

    parser = add_computing_command(commands, "faa-di-bruno", "the N-th derivative of f(g(z))", _faa_di_bruno)
    parser.add_argument("n", type=int, metavar="N", help="the order of the derivative")

    parser = add_computing_command(commands, "power", "a power of a truncated series", _power)
    parser.add_argument("series", metavar="SERIES", help=_LIST)
    parser.add_argument("exponent", metavar="EXPONENT", help="an integer or a fraction")
    _add_length(parser)

    parser = add_computing_command(commands, "compose", "the composition OUTER(INNER) of truncated series", _compose)
    parser.add_argument("outer", metavar="OUTER", help=_LIST)
    parser.add_argument("inner", metavar="INNER", help="likewise, with the constant term 0")
    _add_length(parser)


def _add_length(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--count", type=int, metavar="K", help="how many coefficients (default: all those determined)")
    parser.add_argument("--polynomial", action="store_true", help="the coefficients after the given ones are 0")


def _arbogast(options: Options) -> int:
    result = certdf.arbogast(options.n, options.k, column=options.column, table=options.table, verify=options.verify)
    entries = result._facts["entries"]
    text = "\n".join(f"A({entry['n']}, {entry['k']}) = {entry['polynomial']}" for entry in entries)
    common.announce(options, result, text, {"entries": entries})
    return DONE


def _bell(options: Options) -> int:
    result = certdf.bell(options.n, options.k, verify=options.verify)
    text = " + ".join(entry["polynomial"] for entry in result._facts["entries"])
    common.announce(options, result, text, {"polynomial": text})
    return DONE


def _faa_di_bruno(options: Options) -> int:
    result = certdf.faa_di_bruno(options.n, verify=options.verify)
    text = " + ".join(_times(f"f{entry['k']}", entry["polynomial"]) for entry in result._facts["entries"])
    common.announce(options, result, text, {"polynomial": text})
    return DONE


def _times(name: str, polynomial: str) -> str:
    if polynomial == "1":
        return name
    return f"{name}*({polynomial})" if " " in polynomial or polynomial[0].isdigit() else f"{name}*{polynomial}"


def _power(options: Options) -> int:
    result = certdf.truncated_power(common.source(options.series), common.source(options.exponent), **_shared(options))
    return _announce_series(options, result)


def _compose(options: Options) -> int:
    result = certdf.truncated_composition(
        common.source(options.outer), common.source(options.inner), **_shared(options)
    )
    return _announce_series(options, result)


def _shared(options: Options) -> dict[str, Any]:
    return {"count": options.count, "polynomial": options.polynomial, "verify": options.verify}


def _announce_series(options: Options, result: Certified[Any]) -> int:
    values, first = result._facts["values"], result._facts.get("from", 0)
    terms = [_term(value, power) for power, value in enumerate(values, first) if value != "0"]
    text = " + ".join([*terms, f"O({_term('1', first + len(values))})"]).replace(" + -", " - ")
    common.announce(options, result, text, {"terms": values, "from": first})
    return DONE


def _term(coefficient: str, power: int) -> str:
    if power == 0:
        return coefficient
    monomial = "z" if power == 1 else f"z^{power}" if power > 0 else f"z^({power})"
    return {"1": "", "-1": "-"}.get(coefficient, f"{coefficient}*") + monomial
