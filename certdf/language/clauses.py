"""The entry points for text: clauses, one expression, or a list of expressions."""

from collections.abc import Collection
from dataclasses import replace

from certdf.language.diagnostics import error_at
from certdf.language.lexer import CLOSING, RELATIONS
from certdf.language.parser import Parser
from certdf.language.traversal import free_names, literal_integer
from certdf.language.tree import Clause, Expression, Name

_RANGE_WORDS = ("for", "if", "when")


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
    """Read one claim, and the inequalities after it as its bounds: `for all integers m, n with 0 <= m <= n`."""
    parser = Parser(text, names)
    claim, bounds = _clause(parser), list[Clause]()
    while parser.token.kind != "end":
        start = parser.position
        while parser.token.kind in (";", ",", ".", "keyword") or parser.token.text in ("all", "integers"):
            parser.advance()
        if parser.position == start:
            raise parser.unexpected("an operator, a relation or ';'")
        if parser.token.kind == "end":
            break
        if parser.token.kind == "name" and parser.following.kind in (",", "end", "keyword"):
            parser.advance()
        else:
            bounds.append(_clause(parser))
    return replace(claim, bounds=tuple(bounds))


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
        raise error_at(condition, "a range is a lower bound on the index; write for n >= 2")
    index, first = bound
    names = [free_names(*clause.sides) for clause in clauses]
    position = max((place for place, free in enumerate(names) if index in free), default=0)
    if index != "n" and (index not in names[position] or "n" in names[position]):
        raise error_at(condition, f"{index} is not the index here, and only the index takes a range")
    if clauses[position].valid_from is not None:
        raise error_at(condition, "this is a second range for the same equation; keep one")
    clauses[position] = replace(clauses[position], valid_from=first, index=index)
