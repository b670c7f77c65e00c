"""What surrounds the mathematics of a line: signatures, dates, sources and remarks.

These are blanked and not cut out, so that a position in the result is a position in the line as it was typed.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from certdf.language.vocabulary import CONSTANT_SPELLINGS, GREEK, function_named
from certdf.oeis.reading import brackets

CONJECTURAL = re.compile(r"conjectur|empirical|appears|apparently|seems|guess|probably|unproved|believed", re.I)

_DATE = r"(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)[a-z]{0,6}\.? (?:\d{1,2},? )?\d{4}"
_LINKED = r"(?<![\w)\]}])_[^\W\d_][^_=~]{1,60}_(?!\w)"
_MAIL = r"\([^\s()]{1,60}\(AT\)[^\s()]{1,60}\)"
_UNLINKED = rf"[A-Z](?:[^\W\d_]|[.' ]|(?<=\w)-(?=\w)){{3,60}}+(?:{_MAIL})?"
_PERSON = rf"(?:{_LINKED}|{_UNLINKED})"
_SIGNATURE = re.compile(
    rf"(?:(?<!\S)-+ ?(?:\[\w{{1,20}}\] )?|^From |(?<=\. )(?=_)|(?<=\[)From )"
    rf"(?:{_PERSON}(?:(?:,| and|, and)? {_PERSON}){{0,3}} ?,? ?{_DATE}|{_LINKED}|~~~+):?"
    r"|(?<=\. )- [A-Z][a-z]{2,30}\.?$"
)
_BLOCK_MARK = re.compile(r"\((?:Start|End)\)", re.I)
_CREDIT = re.compile(f"{_LINKED}|{_MAIL}|{_DATE}")
_EDITORIAL = re.compile(
    r"(?:[\s,;:-]|and\b|by\b|adapted to (?:the )?(?:new )?offset\b|formula\b"
    r"|(?:correct|updat|simplifi|edit|add|prov|verifi|rewritt|revis)e[dn]\b)*+\.?",
    re.I,
)
_REFERENCE = re.compile(
    r"[\s,;-]*(?:see|cf|eq|proved|proof|corrected|this (?:can be proved|\w+ follows|follows))\b", re.I
)
# With one of these words, a source or a reference may change what the formula says.
_QUALIFYING = re.compile(
    r"offset|sign|shift|index|zero|version|assum|wrong|incorrect|false|initial|first|absolute|interpolat|aerat"
    r"|\b(?:if|for|when|where|with|without|even|odd|only|except|unless|apart|up to|not|mod)\b",
    re.I,
)
_ENTRY_NUMBER = re.compile(r"A(?!000108)\d{6}")
_ORDER = re.compile(r"(?:of )?order \d+|an? alternative|homogeneous", re.I)
_RANGE = re.compile(r"(?:(?:for|if) )?[a-z] ?(?:>=?|≥) ?-?\d+")
_FULL_STOP = re.compile(
    r"\n|(?<![gG]\.f)(?<![gG]\. f)(?<!\b[eEoO]\.g)(?<!\b[gG])(?<!\b[Cc]f)(?<!\bal)(?<!\b[Ee]q)(?<!\bp)(?<!\.)\.(?=\s|$)"
    r"|(?<=\d\.\.\.)\.?(?= +[A-Z][a-z])"
)
WORD = re.compile(r"(?<![\w.])[^\W\d_]{2,}+(?![\d_])")
_SHORT_WORDS = frozenset(
    {"is", "if", "for", "and", "the", "of", "to", "as", "at", "in", "so", "by", "or", "on", "we", "be", "not", "all"}
    | {"mod", "see", "let", "has", "are", "its", "it", "via"}
)
_CAPITALISED = frozenset(word.capitalize() for word in _SHORT_WORDS) - {"As", "At", "By"}
_CONNECTIVES = frozenset({"where", "with", "when", "satisfies"})


class Sentence(NamedTuple):
    start: int
    text: str


def strip(line: str) -> tuple[list[Sentence], list[str]]:
    """The sentences, and the prose that was taken out and may change their meaning."""
    text = re.sub(r"[\s\u200b\ufeff]", " ", line).translate(str.maketrans("−–—", "---"))
    for pattern in (_SIGNATURE, _BLOCK_MARK):
        text = pattern.sub(lambda found: "\n".ljust(len(found[0])), text)
    text, remarks = _without_asides(text)
    return [sentence for sentence in _sentences(text) if not _is_harmless(sentence.text)], remarks


def is_signed(line: str) -> bool:
    """Whether the line ends with a signature of its own, and so belongs to no block."""
    return any(not found[0].startswith("From") for found in _SIGNATURE.finditer(line))


def is_english(word: re.Match[str]) -> bool:
    """Whether a match of `WORD` is prose, and not a function, a constant or a product of letters."""
    spelling = word[0]
    if spelling in _SHORT_WORDS or spelling in _CAPITALISED or spelling.lower() in _CONNECTIVES:
        return True
    if word.string[word.end() : word.end() + 1] in ("(", "[", "{") or function_named(spelling):
        return False
    is_name = spelling in CONSTANT_SPELLINGS or spelling.lower() in GREEK or spelling in ("const", "floor", "ceiling")
    return len(spelling) > 3 and not is_name


def _without_asides(text: str) -> tuple[str, list[str]]:
    remarks = []
    for start in list(brackets.outside(text)):
        end = brackets.partner(text, start) if text[start] in "([" else None
        if end is None or text[start - 1 : start].strip(" \n.:"):
            continue
        inside = text[start + 1 : end].strip()
        if _RANGE.fullmatch(inside):
            text = f"{text[:start]},{text[start + 1 : end]},{text[end + 1 :]}"
            continue
        is_operand = text[:start].rstrip(" ").endswith(tuple("+-*/^=~")) or re.match(r" *[*/^!]", text[end + 1 :])
        if _ENTRY_NUMBER.fullmatch(inside) and not is_operand:
            inside = f"the entry {inside}"
        is_prose = inside[:1].isalpha() or inside.startswith("_")
        if inside and (is_operand or not is_prose or not any(map(is_english, WORD.finditer(inside.replace("_", " "))))):
            continue
        if not (_ORDER.fullmatch(inside) or _is_harmless(inside) or _is_source(inside)):
            remarks.append(inside)
        text = text[:start] + " " * (end + 1 - start) + text[end + 1 :]
    return text, remarks


def _is_source(text: str) -> bool:
    is_named = re.match(r"(?:(?:from|by|after) )?_?[A-Z]", text)
    return bool(is_named) and not re.search(r"[=~^*+<>]", text) and not _QUALIFYING.search(text)


def _is_harmless(text: str) -> bool:
    bare = _CREDIT.sub("", text)
    if _EDITORIAL.fullmatch(bare):
        return True
    return bool(_REFERENCE.match(bare)) and not re.search("[=~]", bare) and not _QUALIFYING.search(bare)


def _sentences(text: str) -> Iterator[Sentence]:
    # The initials in a linked name end no sentence.
    guide = re.sub(_LINKED, lambda found: found[0].replace(".", "-"), text)
    start = 0
    for stop in _FULL_STOP.finditer(guide + "\n"):
        part = text[start : stop.start()]
        yield Sentence(start + len(part) - len(part.lstrip()), part.strip())
        start = stop.end()
