"""Mutations of text and of JSON that know nothing about what either means."""

import copy
import json
import re

INTEGERS = [0, 1, 2, 3, 5, 7, 12, 30, 64, 199, 999, 2001, 9999, 10**5, 10**6, 10**7, 10**9]
INTEGERS += [2**31, 2**32, 10**12, 10**18 - 1, 2**63, 2**64, 10**30, 10**400]
CHARACTERS = "()[]{},;=^*/+-!'._~<>$%#|\\\" \t\n\r\0\x1b0159nzkxI²ₙ√π∞…−٣é\u200b\u2028\ufeff\U0001d45b"
_ODD_VALUES = [None, True, False, "", " ", [], {}, [[]], [None], 0.5, 1e308, float("nan"), "\ud800", "0", "1/0", "n"]


def integer(random):
    return random.choice(INTEGERS) * random.choice([1, 1, 1, -1])


def replaced(random, pattern, replacement, text):
    """The text with one match of the pattern replaced by `replacement(match)`."""
    if not (matches := list(re.finditer(pattern, text))):
        return text
    match = random.choice(matches)
    return text[: match.start()] + replacement(match[0]) + text[match.end() :]


def damaged_text(random, text):
    start = random.randrange(len(text) + 1)
    end = min(len(text), start + random.choice([0, 1, 1, 2, 5, 20]))
    before, piece, after = text[:start], text[start:end], text[end:]
    match random.randrange(8):
        case 0:
            return before + after
        case 1:
            return before + random.choice(CHARACTERS) + after
        case 2:
            return before + piece * random.choice([2, 2, 3, 50, 3000]) + after
        case 3:
            return before + text[random.randrange(len(text) + 1) :][: random.choice([1, 3, 10, 40])] + after
        case 4:
            return before + random.choice(CHARACTERS) * random.choice([2, 100, 5000]) + piece + after
    return replaced(random, r"\d+", lambda _: str(random.choice(INTEGERS)), text)


def damaged_bytes(random, text):
    encoding = random.choice(["utf-8"] * 6 + ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
    data = bytearray(damaged_text(random, text).encode(encoding, "replace"))
    if data and random.random() < 0.3:
        data[random.randrange(len(data))] = random.randrange(256)
    return bytes(data[: random.randrange(len(data) + 1)] if random.random() < 0.1 else data)


def slots(value):
    """Each container within a JSON value, with each of its keys. Of a long list, only the ends."""
    keys = list(value) if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else []
    for key in keys if len(keys) <= 24 else [*keys[:8], *keys[-4:]]:
        yield value, key
        yield from slots(value[key])


def damage_json(random, data, donor):
    """Change `data` in place. `donor` supplies parts that are plausible."""
    if not (places := list(slots(data))):
        return
    holder, key = random.choice(places)
    value, roll = holder[key], random.random()
    if roll < 0.03:
        del holder[key]
    elif roll < 0.08:
        holder[key] = copy.deepcopy(random.choice(_ODD_VALUES))
    elif roll < 0.09:
        depth = random.choice([1, 60, 200])
        holder[key] = json.loads("[" * depth + "0" + "]" * depth)
    elif roll < 0.3 or value is None or isinstance(value, dict):
        parts = [(other[name], name) for other, name in slots(random.choice([data, donor]))]
        alike = [part for part, name in parts if name == key and isinstance(key, str)]
        alike = alike or [part for part, _ in parts if type(part) is type(value)]
        holder[key] = copy.deepcopy(random.choice(alike or [0]))
    elif isinstance(value, bool):
        holder[key] = not value
    elif isinstance(value, int | float):
        holder[key] = random.choice([value + 1, value - 1, random.randrange(8), integer(random), integer(random)])
    elif isinstance(value, str):
        holder[key] = _damaged_string(random, value)
    else:
        shuffled = random.sample(value, len(value))
        repeated = value * random.choice([2, 10, 300] if len(json.dumps(value)) < 3000 else [2])
        holder[key] = copy.deepcopy(random.choice([[], value[1:], value[:-1], value + value[-1:], shuffled, repeated]))


def _damaged_string(random, text):
    size = random.choice(INTEGERS)
    match random.randrange(7):
        case 0:
            return random.choice(["0", "1", "-1", "1/2", str(size), f"-{size}", f"1/{size}", f"1e{size}", f"1e-{size}"])
        case 1:
            return replaced(random, r"\b[a-z]\b(\^\d+)?", lambda found: f"{found[0]}^{size}", text)
        case 2:
            return f"{text} {random.choice('+-')} {size}"
        case 3:
            return damaged_text(random, text)
    return replaced(random, r"\d+", lambda _: str(size), text)
