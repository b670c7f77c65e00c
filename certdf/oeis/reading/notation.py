"""The notation of contributors, respelled so that the parser of the input language reads it."""

import re
from collections.abc import Collection

from certdf.errors import InputError
from certdf.language.vocabulary import CONSTANT_SPELLINGS, GREEK, function_named
from certdf.oeis.reading import brackets

_BIG_OPERATOR = re.compile(r"(?<![A-Za-z])(?:(?P<sum>[Ss]um)|[Pp]rod(?:uct)?) ?_? ?(?=[{(])")
_RANGES = (
    re.compile(r"(?P<k>[a-z]) ?= ?(?P<low>[^=<>]+?) ?,? ?\.\.\.? ?,? ?(?P<high>[^=<>.]+)"),
    re.compile(r"(?:[a-z], ?)?(?P<low>[^=<>,]+?) ?<= ?(?P<k>[a-z]) ?(?P<sign><=?) ?(?P<high>[^=<>,]+)"),
    re.compile(r"(?P<k>[a-z]) ?(?P<above>>=?) ?(?P<low>[^=<>,]+)"),
)
_EXTRACTION = re.compile(r"\[ ?([a-z])\^(\w+|\([^\[\]]*\)) ?\]")
_PFQ = re.compile(r"(?<![\w.])_?\dF_?\d ?(?=[(\[])|\b[Hh]ypergeom(?=\()")
_MOST_OPERATORS = 12


def respell(text: str, letters: Collection[str], doubts: list[str]) -> str:
    """`letters` are the one-letter names in use. A choice between two readings is noted in `doubts`."""
    text = " ".join(text.split())
    if sum(map(text.count, brackets.OPENING)) != sum(map(text.count, brackets.CLOSING)) and "..." not in text:
        raise InputError("its brackets do not balance")
    if slip := re.search(r"[*/^(] ?[*/^]|[*/^+-] ?\+|- ?-", text):
        doubts.append(f"'{slip[0]}' may be a slip of the pen")
    text = re.sub(r"(?<![A-Za-z])([a-zA-Z]{2,3})(?![\w])", lambda found: _product(found[1], letters), text)
    text = _hypergeometric(without_square_brackets(text, doubts))
    operators = [*_BIG_OPERATOR.finditer(text), *_EXTRACTION.finditer(text)]
    if len(operators) > _MOST_OPERATORS:
        raise InputError("the formula has too many sums")
    # From the right, so that each body is respelled already, and the earlier positions stay valid.
    for found in sorted(operators, key=lambda found: -found.start()):
        respelled = _extraction if found.re is _EXTRACTION else _big_operator
        text = text[: found.start()] + respelled(text[found.end() :], found, doubts)
    if re.search(r"\.\.(?!\.)\s*(?:[-+*/)]|$)|\.\.\.|…", text):
        raise InputError("the formula leaves out terms with '...'")
    return text


def _product(word: str, letters: Collection[str]) -> str:
    """`zg` is z*g, and `xA` in `xA(x)` is x*A."""
    is_taken = function_named(word) or word in CONSTANT_SPELLINGS or word in GREEK
    is_product = len(set(word)) == len(word) and all(letter in letters for letter in word)
    return " ".join(word) if is_product and not is_taken else word


def without_square_brackets(text: str, doubts: list[str]) -> str:
    """Brackets that group become round. Those of lists, calls and `[x^n]` stay."""
    for start in reversed([place for place, sign in enumerate(text) if sign == "["]):
        end = brackets.partner(text, start)
        if end is None or text[end] != "]" or _EXTRACTION.match(text, start):
            continue
        before, inside, after = text[:start], text[start + 1 : end], text[end + 1 :]
        is_list = before.rstrip().endswith(("(", ",")) and after.lstrip().startswith(",")
        if is_list or re.search(r"(?:[A-Za-z]{2}|F\d|\ba)\Z", before[-3:]):
            continue
        is_quotient = re.fullmatch(r"(?:\w+|\([^()]*\)) ?/ ?\d+", inside.strip()) and not re.search("[xzt]", inside)
        if "/" in inside and not re.search("[xzt]", inside) and not before.rstrip().endswith(".."):
            doubts.append(f"[{inside}] may or may not be an integer part")
        text = f"{before}{' floor' if is_quotient else ''}({inside}){after}"
    return text


def _hypergeometric(text: str) -> str:
    """`2F1(a, b; c; z)` and `2F1([a, b], [c], z)` become `hypergeom([a, b], [c], z)`."""
    for found in reversed(list(_PFQ.finditer(text))):
        end = brackets.partner(text, found.end())
        if end is None:
            continue
        inside = text[found.end() + 1 : end]
        groups, items = brackets.split(inside, ";"), brackets.split(inside, ",")
        if len(groups) == 1 and found[0].startswith("2F1") and len(items) == 4:
            groups = [f"{items[0]}, {items[1]}", *items[2:]]
        if len(groups) == 3:
            upper, lower = ("" if group == "-" else group.strip("[]") for group in groups[:2])
            inside = f"[{upper}], [{lower}], {groups[2]}"
        text = f"{text[: found.start()]}hypergeom({inside}){text[end + 1 :]}"
    return text


def _big_operator(rest: str, found: re.Match[str], doubts: list[str]) -> str:
    """The operator and `rest`, the text after its name."""
    name = "sum" if found["sum"] else "product"
    end = brackets.partner(rest, 0)
    if end is None:
        raise InputError(f"the range of a {name} is not closed")
    inside, after = rest[1:end].strip(), rest[end + 1 :]
    items = brackets.split(inside, ",")
    if upper := re.match(r"\^(?:\{([^{}]*)\}|(\w+))", after if rest[0] == "{" and ".." not in inside else ""):
        inside, after = f"{inside}..{upper[1] or upper[2]}", after[upper.end() :]
    is_subscript = "_" in found[0] or rest[0] == "{"
    if len(items) == 2 and (bounds := _bounds(items[0]) or _bounds(items[1])) and "<" not in inside:
        body = items[1] if _bounds(items[0]) else items[0]
        if "=" in body and not re.search(r"\b(?:sum|product)\(", body):
            raise InputError(f"the range '{inside}' of a {name} has a condition")
    elif len(items) == 3 and not is_subscript and (bounds := _bounds(f"{items[0]}..{items[1]}")):
        body = items[2]
    elif is_subscript and (bounds := _bounds(inside)):
        body, after = _scope(after, bounds[0], doubts)
    elif is_subscript:
        raise InputError(f"the range '{inside}' of a {name} is not understood")
    else:
        return found[0] + rest
    return f" {name}({body}, {', '.join(bounds)}){after}"


def _bounds(text: str) -> tuple[str, str, str] | None:
    for pattern in _RANGES:
        if found := pattern.fullmatch(text) if len(text) < 200 else None:
            parts = found.groupdict()
            low, high = parts["low"], parts.get("high", "oo")
            if len(brackets.split(f"{low} {high}", ",")) == 1:
                return (
                    parts["k"],
                    low + " + 1" * (parts.get("above") == ">"),
                    high + " - 1" * (parts.get("sign") == "<"),
                )
    return None


def _extraction(rest: str, found: re.Match[str], doubts: list[str]) -> str:
    body, after = _scope(rest, found[1], doubts)
    return f" coefficient({body}, {found[1]}, {found[2]}){after}"


def _scope(text: str, letter: str, doubts: list[str]) -> tuple[str, str]:
    """The body of an operator reaches to the last term that has its letter free. Also returns what follows."""
    text = text.lstrip(" *")
    cuts, end = [0], len(text)
    for place in brackets.outside(text):
        if text[place] in ",)]}":
            end = place
            break
        if text[place] in "+-" and place and not text[:place].rstrip().endswith(tuple("*/^")):
            cuts.append(place)
    terms = list(zip(cuts, [*cuts[1:], end], strict=True))
    free = re.compile(rf"(?<![A-Za-z_]){letter}(?![A-Za-z_0-9])")
    inner = [stop for start, stop in terms if free.search(text[start:stop]) and f", {letter}, " not in text[start:stop]]
    stop = max([terms[0][1], *inner])
    if len(terms) > 1:
        doubts.append("it is not clear how far a sum or product reaches")
    return text[:stop], text[stop:]
