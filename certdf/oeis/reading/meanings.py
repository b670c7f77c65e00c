"""The formulas of one line as trees in which every name has a meaning."""

import re
from dataclasses import dataclass, field
from typing import Any

from certdf.api.reading import series
from certdf.errors import CertdfError, InputError
from certdf.language import parse_expression
from certdf.language.printing import printed
from certdf.language.traversal import (
    bound_variable,
    check_depth,
    free_names,
    literal_integer,
    map_children,
    substitute,
    subtrees,
)
from certdf.language.tree import Call, Expression, Name, Number
from certdf.language.vocabulary import CONSTANTS, FUNCTIONS
from certdf.oeis.reading import brackets, notation
from certdf.oeis.reading.clauses import Line, Local

X = Name("x")
# Names that mean the same in every entry, as functions of u and v.
_STANDARD = {
    ("c", 2): "binomial(u, v)",
    ("a000108", 1): "catalan(u)",
    ("a000045", 1): "fibonacci(u)",
    ("a000032", 1): "lucas(u)",
    ("a000142", 1): "u!",
    ("a000984", 1): "binomial(2*u, u)",
    ("besseli", 2): "(v/2)^u/u!*hypergeom([], [u + 1], v^2/4)",
}
_CUSTOMARY = {"C": "catalan(u)", "F": "fibonacci(u)", "L": "lucas(u)", "H": "harmonic(u)"}
_KEPT = {"floor": "floor", "ceil": "ceiling", "ceiling": "ceiling", "product": "product"}
_REVERSION = ("reversion", "seriesreversion", "serreverse")
_MOST_PARTS = 4000


@dataclass
class Meanings:
    """Reads the formulas of one clause. `own` is the name that stays: `a`, or that of the generating function."""

    line: Line
    number: str
    own: str
    is_series: bool
    doubts: list[str] = field(default_factory=list)
    helpers: dict[str, Any] = field(default_factory=dict)
    """The series that are given by equations, under new names."""
    _open: list[str] = field(default_factory=list)
    _solved: dict[Local, str] = field(default_factory=dict)

    def read(self, text: str) -> Expression:
        tree = self._resolved(self._parsed(text))
        check_depth(tree)
        return tree

    def _parsed(self, text: str, letters: tuple[str, ...] = ()) -> Expression:
        defined = {self.own, "a", *(local.name for local in self.line.locals if local.letters or local.is_implicit)}
        variables = {*letters, *(local.name for local in self.line.locals), *("xzt" if self.is_series else "nk")}
        spelled = notation.respell(text, defined | variables, self.doubts)
        # The parser takes a letter before a bracket for a factor only if it also stands alone somewhere.
        spelled = re.sub(
            r"(?<![A-Za-z_])([nkxz])\(", lambda found: found[0] if found[1] in defined else f"{found[1]} (", spelled
        )
        tree = parse_expression(spelled, defined)
        if any(isinstance(part, Number) and part.last_digit for part in subtrees(tree)):
            raise InputError("the formula has a decimal, which may not be exact")
        return tree

    def _resolved(self, tree: Expression) -> Expression:
        local = next((x for x in self.line.locals if isinstance(tree, Name | Call) and x.name == tree.name), None)
        if (letter := bound_variable(tree)) and any(local.name == letter for local in self.line.locals):
            raise InputError(f"{letter} is both defined and summed over")
        tree = map_children(tree, self._resolved)
        if not isinstance(tree, Name | Call):
            return tree
        arguments = tree.arguments if isinstance(tree, Call) else ()
        if (
            local
            and len(arguments) in (0, len(local.letters), int(local.is_implicit))
            and self._open[-1:] != [f"={tree.name}"]
        ):
            return self._local(local, tree, arguments)
        if isinstance(tree, Name) or local and self._open[-1:] == [f"={tree.name}"] or tree.name == self.own:
            return tree
        return tree if tree.name in FUNCTIONS else self._function(tree)

    def _function(self, call: Call) -> Expression:
        key, arguments = call.name.lower().replace("_", ""), call.arguments
        if call.primes:
            raise InputError(f"{call.name} is not defined on this line")
        if call.name in ("a", self.number) and not self.is_series:
            return Call("a", arguments)
        if key in _KEPT:
            return Call(_KEPT[key], arguments)
        if key in _REVERSION and len(arguments) == 1:
            return self._reversion(arguments[0])
        meaning = _STANDARD.get((key, len(arguments))) if call.name != "c" else None
        if key == "besseli" and meaning and literal_integer(arguments[0]) == 0:
            meaning = "hypergeom([], [1], v^2/4)"
        if meaning is None and len(arguments) == 1:
            catalan_series = "(1 - sqrt(1 - 4*u))/(2*u)" if key == "c" else None
            meaning = catalan_series if self.is_series else _CUSTOMARY.get(call.name)
            self.doubts.append(f"{call.name} is not defined, and was taken in its usual meaning")
        if meaning is not None:
            return _applied(parse_expression(meaning), dict(zip("uv", arguments, strict=False)))
        if re.fullmatch(r"A\d{6}", call.name):
            raise InputError(f"it refers to another entry, {call.name}")
        raise InputError(f"{call.name}(...) is not a function that certdf knows, and this line does not define it")

    def _local(self, local: Local, use: Name | Call, arguments: tuple[Expression, ...]) -> Expression:
        if local.name in self._open or f"={local.name}" in self._open or len(self._open) > 6:
            raise InputError(f"{local.name} is defined by itself, as in a continued fraction")
        is_recursive = re.search(rf"(?<![A-Za-z_]){local.name}(?![A-Za-z_0-9])", local.body)
        if local.is_implicit or (is_recursive and self.is_series and set(local.letters) <= set("xzt")):
            name = self._solution(local)
            return Call(name, arguments, use.primes) if arguments else Name(name, use.primes)
        if use.primes:
            raise InputError(f"the derivative of {local.name} is not read")
        self._open.append(local.name)
        body = self._resolved(self._parsed(local.body, local.letters))
        self._open.pop()
        return _applied(body, dict(zip(local.letters, arguments, strict=False)))

    def _solution(self, local: Local) -> str:
        """The name of the series that solves the equation of `local`."""
        if local in self._solved:
            return self._solved[local]
        sides = brackets.split(local.body, "=") if local.is_implicit else [local.name, local.body]
        self._open.append(f"={local.name}")
        trees = [self._resolved(self._parsed(side, local.letters)) for side in sides]
        self._open.pop()
        name = self._solved[local] = f"Y{len(self.helpers) + 1}"
        equation = " = ".join(
            printed(renamed(tree, local.name, name)) for tree in in_x(trees, {local.name, *self.helpers})
        )
        stated = self.line.constants.get(local.name)
        if stated is None:
            self.doubts.append(f"the line does not say which solution {local.name} is")
        for value in [stated] if stated else ["1", "0"]:
            try:
                series(f"{equation}; {name}(0) = {value}", var="x", **self.helpers).terms(2, verify=False)
            except CertdfError:
                continue
            self.helpers[name] = f"{equation}; {name}(0) = {value}"
            return name
        raise InputError(f"the equation for {local.name} defines no algebraic or D-finite series that certdf can find")

    def _reversion(self, function: Expression) -> Expression:
        name = f"Y{len(self.helpers) + 1}"
        (letter,) = letters_of([function], {self.own, *self.helpers}) or "x"
        self.helpers[name] = f"{printed(substitute(function, {letter: Name(name)}))} = x; {name}(0) = 0"
        return Call(name, (Name(letter),))


def _applied(body: Expression, values: dict[str, Expression]) -> Expression:
    if {bound_variable(part) for part in subtrees(body)} & free_names(*values.values()):
        raise InputError("a defined function is used with the letter that it sums over")
    result = substitute(body, values)
    if any(count > _MOST_PARTS for count, _ in enumerate(subtrees(result))):
        raise InputError("the formula is too large once its definitions are put in")
    return result


def letters_of(trees: list[Expression], known: set[str]) -> set[str]:
    """The one free letter, or none."""
    letters = free_names(*trees) - known - CONSTANTS
    for part in subtrees(*trees):
        match part:
            case Call("product", (_, Name(bound), _, _)):
                letters.discard(bound)
    if len(letters) > 1 or any(len(letter) > 1 for letter in letters):
        strangers = sorted(letters - set("nxz")) or sorted(letters)[1:]
        raise InputError(f"{', '.join(strangers)} {'have' if len(strangers) > 1 else 'has'} no meaning here")
    return letters


def in_x(trees: list[Expression], known: set[str]) -> list[Expression]:
    """The trees, with their one variable called x."""
    letters = letters_of(trees, known)
    if letters - set("xztyquws"):
        raise InputError(f"{letters.pop()} has no meaning here")
    if letters - {"x"} and "x" in map(bound_variable, subtrees(*trees)):
        raise InputError("x is bound inside a series in another variable")
    return [renamed(tree, next(iter(letters), "x"), "x") for tree in trees]


def renamed(tree: Expression, old: str, new: str) -> Expression:
    tree = map_children(tree, lambda child: renamed(child, old, new))
    if isinstance(tree, Call) and tree.name == old:
        return Call(new, tree.arguments, tree.primes)
    return Name(new, tree.primes) if isinstance(tree, Name) and tree.name == old else tree
