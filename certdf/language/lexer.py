"""Text to tokens. Unicode signs, superscripts and subscripts become their plain spellings here."""

import re
from collections.abc import Collection
from itertools import islice
from typing import NamedTuple

from flint import fmpq, fmpz

from certdf.language.diagnostics import (
    DECIMAL_EXPONENT,
    MAX_NESTING,
    TEXT_LENGTH,
    TOKENS,
    error_at,
    printable,
    too_deep,
)
from certdf.language.tree import Number, Span

RELATIONS = frozenset({"=", "!=", "<", "<=", ">", ">=", "~"})
KEYWORDS = frozenset({"and", "with", "for", "if", "when", "where"})
CLOSING = {"(": ")", "[": "]", "{": "}"}


class Token(NamedTuple):
    """`kind` is `number`, `name`, `keyword`, `end`, or the sign itself."""

    kind: str
    text: str
    start: int
    end: int


_SUPERSCRIPTS = dict(zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁿᵏ", "0123456789+-()nk", strict=True))
_SUBSCRIPTS = dict(zip("₀₁₂₃₄₅₆₇₈₉₊₋ₙₖ", "0123456789+-nk", strict=True))
_SIGNS = {
    **dict.fromkeys("−–‐‑", "-"),
    **dict.fromkeys("·×⋅∙∗", "*"),
    **dict.fromkeys("÷∕⁄", "/"),
    **dict.fromkeys("′’", "'"),
    "″": "''",
    "‴": "'''",
    "≤": "<=",
    "⩽": "<=",
    "≥": ">=",
    "⩾": ">=",
    "≠": "!=",
    "∼": "~",
    "…": "...",
    "**": "^",
    "==": "=",
    ":=": "=",
    "<>": "!=",
}
_LETTERS = {"π": "Pi", "∞": "oo", "Γ": "Gamma"}
_TOKEN = re.compile(
    r"(?:[^\S\n]|[\u200b\ufeff]|\\\r?\n)*+"
    r"(?:(?P<number>[0-9]*\.[0-9]+(?:[eE][-+−]?[0-9]+|\.\.\.|…)?|[0-9]+(?:[eE][-+−]?[0-9]+)?)"
    r"|(?P<name>[A-Za-z][A-Za-z0-9_]*|[π∞Γ])"
    r"|(?P<sign>\*\*|==|:=|<>|<=|>=|!=(?!=)|@@|\.\.\.?|[-+*/^()\[\]{},;=<>~!'.$√\n"
    + "".join(sign for sign in _SIGNS if len(sign) == 1)
    + f"])|(?P<raised>[{''.join(_SUPERSCRIPTS)}]+)|(?P<lowered>[{''.join(_SUBSCRIPTS)}]+)"
    + r"|(?P<other>.)|\Z)"
)
_HINTS = {
    "_": "a name starts with a letter",
    "|": "absolute values are not part of the language",
    "\\": "LaTeX commands are not read, so write sqrt(z), (a)/(b) and so on",
    '"': "write a second derivative with two apostrophes, y''",
    "%": "remainders are not part of the language",
    ":": "leave out any label before the formula",
}


def tokenize(source: str, names: Collection[str] = ()) -> list[Token]:
    """The tokens, with `;` for each line break that ends a clause, and two `end` tokens to look ahead at."""
    TEXT_LENGTH.check(len(source))
    tokens: list[Token] = []
    most, depth = TOKENS.most, 0
    if len(source) > most:  # counting is far quicker than making the tokens
        TOKENS.check(sum(1 for found in islice(_TOKEN.finditer(source), most + 1) if found.lastgroup))
    for found in _TOKEN.finditer(source):
        group = found.lastgroup
        if group is None:
            break
        text, (start, end) = found[group], found.span(group)
        if group == "sign":
            text = _SIGNS.get(text, text)
            tokens.append(Token("'" if text[0] == "'" else text, text, start, end))
            depth += (text in CLOSING) - (text in (")", "]", "}"))
            if depth > 2 * MAX_NESTING:  # the parser would refuse it too, but only once all of it is read
                raise too_deep(Span(source, start, end))
        elif group == "name":
            tokens.append(Token("keyword" if text in KEYWORDS else group, _LETTERS.get(text, text), start, end))
        elif group == "number":
            tokens.append(Token(group, text, start, end))
        elif group == "other":
            hint = _HINTS.get(text, "names are made of ASCII letters, digits and _" if text.isalpha() else "remove it")
            raise error_at(Span(source, start, end), f"unexpected character '{printable(text)}'; {hint}")
        else:
            tokens += _script(text, start, end)
        if len(tokens) > most:
            TOKENS.check(len(tokens))
    if "\n" in source:
        tokens = _resolve_line_breaks(tokens)
    if "_" in source:
        tokens = _resolve_subscripts(tokens, names)
    last = tokens[-1].end if tokens else 0
    return tokens + [Token("end", "", last, last + 1)] * 2


def number_of(text: str, span: Span | None) -> Number:
    """The exact value of an unsigned integer or decimal."""
    if text.isdigit():
        return Number(fmpq(fmpz(text)), span=span)
    mantissa, _, exponent = text.rstrip(".…").lower().replace("−", "-").partition("e")
    whole, _, fraction = mantissa.partition(".")
    scale = int(fmpz(exponent.lstrip("+") or "0"))
    DECIMAL_EXPONENT.check(scale)
    unit = fmpq(10) ** (scale - len(fraction))
    return Number(fmpz(whole + fraction) * unit, unit, span=span, rounded=text.endswith(("...", "…")))


def _script(text: str, start: int, end: int) -> list[Token]:
    """`²ⁿ` is `^(2n)`, and `ₙ₊₁` is `[n+1]`."""
    TOKENS.check(len(text))
    raised = text[0] in _SUPERSCRIPTS
    plain = "".join((_SUPERSCRIPTS if raised else _SUBSCRIPTS)[character] for character in text)
    pieces = re.findall(r"[0-9]+|.", f"^{{{plain}}}" if raised else f"[{plain}]")
    return [Token("number" if p.isdigit() else "name" if p.isalpha() else p, p, start, end) for p in pieces]


def _resolve_line_breaks(tokens: list[Token]) -> list[Token]:
    """A line break ends a clause unless a bracket is open or a sign carries the formula across it."""
    lines: list[list[Token]] = [[]]
    depth = 0
    for token in tokens:
        depth += (token.kind in CLOSING) - (token.kind in (")", "]", "}"))
        if token.kind != "\n":
            lines[-1].append(token)
        elif depth <= 0 and lines[-1]:
            lines.append([])
    joined: list[Token] = []
    related = False
    for line in filter(None, lines):
        relates = any(token.kind in RELATIONS for token in line)
        if joined and joined[-1].kind in ("number", "name", ")", "]", "}", "!", "'"):
            first = line[0].kind
            if first in ("number", "name", "√", *CLOSING) or (first in ("+", "-") and related and relates):
                joined.append(Token(";", "\n", joined[-1].end, joined[-1].end + 1))
                related = False
        joined += line
        related = (related or relates) and line[-1].kind not in (";", ",")
    return joined


def _resolve_subscripts(tokens: list[Token], names: Collection[str]) -> list[Token]:
    """`a_n` is `a[n]`. So is `a_0` where `a` is a sequence; elsewhere it is the name of a parameter."""
    sequences = set(names)
    for token in tokens:
        if token.kind == "name" and re.fullmatch(r"[A-Za-z]_[nk]?", token.text):
            sequences.add(token.text[0])
    resolved = []
    for position, token in enumerate(tokens):
        stem, underscore, index = token.text.rpartition("_")
        following = tokens[position + 1].kind if position + 1 < len(tokens) else "end"
        if not underscore or stem not in sequences or token.text in names:
            resolved.append(token)
        elif not index and following in CLOSING:
            resolved.append(token._replace(text=stem))
        elif index.isdigit() or len(index) == 1:
            pieces = (("name", stem), ("[", "["), ("number" if index.isdigit() else "name", index), ("]", "]"))
            resolved += [token._replace(kind=kind, text=text) for kind, text in pieces]
        else:
            resolved.append(token)
    return resolved
