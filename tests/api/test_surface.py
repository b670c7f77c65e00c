"""What a program may rely on stays as it is. Add lines to frozen/surface.txt, and never remove one."""

import dataclasses
import inspect

from places import FROZEN_FOLDER

import certdf
from certdf.cli.program import _parser

SURFACE = FROZEN_FOLDER / "surface.txt"


def parameters(name, function):
    yield f"{name}()"
    for position, parameter in enumerate(inspect.signature(function).parameters.values()):
        default = "" if parameter.default is parameter.empty else f" = {parameter.default!r}"
        place = "keyword" if parameter.kind in (parameter.KEYWORD_ONLY, parameter.VAR_KEYWORD) else position
        yield f"{name}(): {place} {parameter.name}{default}"


def library():
    for name in certdf.__all__:
        if not inspect.isclass(member := getattr(certdf, name)):
            yield from parameters(name, member)
            continue
        yield name
        fields = [field.name for field in dataclasses.fields(member)] if dataclasses.is_dataclass(member) else []
        for attribute in {*dir(member), *fields} - {*dir(Exception), *dir(tuple)} | {*vars(member)} & {"index"}:
            if not attribute.startswith("_"):
                value, path = getattr(member, attribute, None), f"{name}.{attribute}"
                yield from parameters(path, value) if inspect.isroutine(value) and callable(value) else [path]


def command():
    for name, parser in _parser()._subparsers._group_actions[0].choices.items():
        yield from (f"certdf {name} {flag}" for action in parser._actions for flag in action.option_strings)


def test_the_public_surface_is_the_frozen_one():
    assert sorted({*library(), *command()}) == SURFACE.read_text(encoding="utf-8").splitlines()
