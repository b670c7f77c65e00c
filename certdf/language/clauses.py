"""The entry points for text: clauses, one expression, or a list of expressions."""

from collections.abc import Collection
from dataclasses import replace
from itertools import pairwise

from certdf.errors import InputError
from certdf.language.diagnostics import error_at, with_place
from certdf.language.lexer import CLOSING, RELATIONS
from certdf.language.parser import Parser
from certdf.language.traversal import free_names, literal_integer
from certdf.language.tree import Clause, Expression, Name

_RANGE_WORDS = ("for", "if", "when")


class AmbiguousRange(InputError):
    """One that no other reading of the text can clear up."""


def parse_clauses(text: str, names: Collection[str] = ()) -> tuple[Clause, ...]:
    """Read equations or expressions. `names` are the sequences and series that are defined already."""
    parser = Parser(text, names)
    opening = parser.advance() if parser.token.kind in ("{", "[") else None
    clauses = [_clause(parser)]
    while _skip_separators(parser) and parser.token.kind not in ("end", "}", "]"):
        if parser.token.text in _RANGE_WORDS:
            parser.advance()
            if parser.token.text == "all":
                parser.advance()
            _restrict(clauses, _clause(parser))
        elif _lower_bound(clause := _clause(parser)):
            _restrict(clauses, clause)
        else:
            clauses.append(clause)
    if opening:
        parser.close(opening)
    _finish(parser, "an operator, a relation or ';'")
    return tuple(clauses)


def parse_ranged(text: str, names: Collection[str] = ()) -> Clause:
    """Read one claim and its range: `for m, n >= 1`, or `for all integers m, n with 0 <= m <= n`."""
    parser = Parser(text, names)
    claim, bounds, integers = _clause(parser), list[Clause](), list[str]()
    while parser.token.kind != "end":
        start = parser.position
        while parser.token.kind in (";", ",", ".", "keyword") or parser.token.text == "all":
            parser.advance()
        if parser.position == start:
            raise parser.unexpected("an operator, a relation or ';'")
        declares = parser.token.text == "integers" and bool(parser.advance())
        listed = [] if parser.token.kind == "end" else [_clause(parser)]
        while parser.token.kind == "," and parser.following.kind != "keyword":
            parser.advance()
            listed.append(_clause(parser))
        if declares:
            integers += [side.name for item in listed for side in item.sides if isinstance(side, Name)]
        bounds += _shared_bounds(listed)
    return replace(claim, bounds=tuple(bounds), integers=tuple(integers))


def _shared_bounds(listed: list[Clause]) -> list[Clause]:
    """In `m, n >= 1` and in `1 <= m, n`, a bare letter shares the bound of the letter beside it."""
    bounds = [item for item in listed if item.relations]
    for before, after in pairwise(bounds):
        is_chain = before.relations[-1][0] == after.relations[0][0] and literal_integer(before.sides[0]) is not None
        letters = {side for side in (before.sides[-1], after.sides[0]) if isinstance(side, Name)}
        if is_chain and len(before.sides) == len(letters) == 2:
            raise AmbiguousRange(
                with_place(after, "this range can be read in two ways; join its inequalities with 'and'")
            )
    found = list(bounds)
    for position, item in enumerate(listed):
        later, earlier = (
            [other for other in part if other.relations] for part in (listed[position:], listed[:position])
        )
        if item.relations or not bounds:
            continue
        if later and isinstance(later[0].sides[0], Name) and not (earlier and isinstance(earlier[-1].sides[-1], Name)):
            found.append(replace(later[0], sides=(item.sides[0], *later[0].sides[1:])))
        elif earlier and not later and isinstance(earlier[-1].sides[-1], Name):
            found.append(replace(earlier[-1], sides=(*earlier[-1].sides[:-1], item.sides[0])))
        else:
            raise AmbiguousRange(with_place(item, "it is not clear which bound this has; write an inequality for it"))
    return found


def parse_expression(text: str, names: Collection[str] = ()) -> Expression:
    parser = Parser(text, names)
    tree = parser.expression()
    _finish(parser, "an operator or the end of the expression")
    return tree


def parse_list(text: str) -> tuple[Expression, ...]:
    """Read `1, 1, 2`, with or without brackets around it and dots after it."""
    parser = Parser(text, ())
    if "\n" in text and not any(token.kind == "," for token in parser.tokens) and parser.token.kind not in CLOSING:
        parser = Parser(",".join(filter(str.strip, text.split("\n"))), ())  # a sign then starts an item
    opening = parser.advance() if _is_enclosed(parser) else None
    items = []
    while parser.token.kind not in ("end", "...", ".", *CLOSING.values()):
        items.append(parser.expression())
        if not parser.accept(",", ";"):
            break
    parser.accept("...")
    if opening:
        parser.close(opening)
    _finish(parser, "a comma")
    return tuple(items)


def _is_enclosed(parser: Parser) -> bool:
    """Whether a bracket opens the list, unlike that of `(1+I)/2, 3`."""
    if parser.token.kind != "(":
        return parser.token.kind in CLOSING
    depth = 0
    for token in parser.tokens:
        depth += (token.kind in CLOSING) - (token.kind in CLOSING.values())
        if depth == 0 or (depth == 1 and token.kind == ","):
            break
    return depth > 0


def _finish(parser: Parser, wanted: str) -> None:
    while parser.accept(";", "."):
        pass
    if parser.token.kind != "end":
        raise parser.unexpected(wanted)


def _skip_separators(parser: Parser) -> bool:
    start = parser.position
    while parser.token.kind in (";", ",", "keyword") and parser.token.text not in _RANGE_WORDS:
        parser.advance()
    return parser.position > start or parser.token.text in _RANGE_WORDS


def _clause(parser: Parser) -> Clause:
    first = parser.token
    if first.text == "Eq" and parser.following.kind == "(":  # as SymPy prints an equation
        parser.advance()
        opening = parser.advance()
        left = parser.expression()
        if not parser.accept(","):
            raise parser.unexpected("a comma")
        right = parser.expression()
        parser.close(opening)
        return Clause((left, right), ("=",), span=parser.span_from(first))
    sides, relations = [parser.expression()], []
    while parser.token.kind in RELATIONS:
        relations.append(parser.advance().kind)
        sides.append(parser.expression())
    return Clause(tuple(sides), tuple(relations), span=parser.span_from(first))


def _lower_bound(clause: Clause) -> tuple[str, int] | None:
    """The index and its first value, if the clause is like `n > 1`."""
    match clause.sides, clause.relations:
        case ((Name(index, 0), bound), (">" | ">=" as relation,)) | (
            (bound, Name(index, 0)),
            ("<" | "<=" as relation,),
        ):
            first = literal_integer(bound)
            return None if first is None else (index, first + (relation in ("<", ">")))
    return None


def _restrict(clauses: list[Clause], condition: Clause) -> None:
    """Attach a range to the last clause that has its index."""
    bound = _lower_bound(condition)
    if bound is None:
        raise error_at(
            condition,
            "a range is a lower bound on the index (for n >= 2), or inequalities in several integer variables",
        )
    index, first = bound
    names = [free_names(*clause.sides) for clause in clauses]
    position = max((place for place, free in enumerate(names) if index in free), default=0)
    if index != "n" and (index not in names[position] or "n" in names[position]):
        raise error_at(condition, f"{index} is not the index here, and only the index takes a range")
    if clauses[position].valid_from is not None:
        raise error_at(condition, "this is a second range for the same equation; keep one")
    clauses[position] = replace(clauses[position], valid_from=first, index=index)
