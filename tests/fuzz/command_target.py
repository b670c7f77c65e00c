"""Command lines: random ones from the grammar, and mutations of the examples in the manual."""

import re
import shlex
import tomllib
from functools import cache
from pathlib import Path

from damage import integer
from formulas import formula, mutated, number

from certdf.cli import main

REPOSITORY = Path(__file__).parent.parent.parent

# Each command with its arguments, and then its options. A lower-case letter in <> is made by `_part`.
_OBJECT = ["--egf", "--from <i>", "--initial <l>", "--var x", "--let f=<F>"]
_COMMANDS = {
    "prove <S>=<S>": ["--from <i>", "--let <O>"],
    "prove <F>=<F>": ["--var z", "--let <O>"],
    "prove <S>>=<S>": ["--from <i>"],
    "prove <t>": ["--from <i>"],
    "terms <O>": ["--count <i>", *_OBJECT],
    "terms <D> --initial <l>": ["--count <i>"],
    "term <O> --index <i>": _OBJECT,
    "recurrence <O>": _OBJECT,
    "solve <O>": _OBJECT,
    "ode <O>": _OBJECT,
    "algebraic <O>": _OBJECT,
    "guess <l>": ["--kind ode", "--kind algebraic", "--egf", "--offset <i>", "--max-order <i>", "--max-degree <i>"],
    "evaluate <O> --at <X>": ["--digits <i>", "--path 0,<X>,<X>", *_OBJECT],
    "evaluate integral(<F>,z,<X>,<X>)": ["--digits <i>"],
    "transition <D> --path <X>,<X>": ["--digits <i>"],
    "transition <D> --around <X>": ["--digits <i>", "--base <X>"],
    "asymptotics <O>": ["--order <i>", "--digits <i>", "--at <C>", "--closed-form", "--latex", *_OBJECT],
    "audit <O> --claim a(n)~<A>": ["--digits <i>", *_OBJECT],
    "audit catalan(n) --claim a(n)~<A>": ["--digits <i>"],
    "arbogast <i> <i>": ["--column", "--table"],
    "bell <i>": ["<i>"],
    "faa-di-bruno <i>": [],
    "power <l> <C>": ["--count <i>", "--polynomial"],
    "compose <l> 0,<l>": ["--count <i>", "--polynomial"],
}
# Examples with these would write outside the child's folder, or start workers.
_LEFT_OUT = {"-o", "--to", "--equivalence", "--html", "--jobs", "--scheduler"}


@cache
def samples(extra):
    pages = [REPOSITORY / "README.md", *sorted((REPOSITORY / "docs").glob("*.md"))]
    text = "".join(page.read_text(encoding="utf-8") for page in pages)
    found = [shlex.split(line) for line in re.findall(r"^\$ certdf (.*)", text, re.MULTILINE)]
    for path in sorted(path for folder in extra for path in folder.glob("*.toml")):
        found += [case["args"] for case in tomllib.loads(path.read_text(encoding="utf-8"))["case"]]
    found = [words for words in found if words[0] != "verify" and (words[0] != "audit" or "--claim" in words)]
    return [words for words in found if _LEFT_OUT.isdisjoint(words)]


def generate(random, extra):
    if random.random() < 0.4:
        words = list(random.choice(samples(extra)))
        values = [place for place, word in enumerate(words) if place and not word.startswith("--")]
        for place in random.choices(values, k=random.choice([1, 1, 2])):
            words[place] = _part(random, "i") if words[place].isdigit() else mutated(random, words[place])
    else:
        command = random.choice(list(_COMMANDS))
        options = [option for option in [*_COMMANDS[command], "--json"] if random.random() < 0.15]
        template = " ".join([command, *options]).split()
        words = [re.sub(r"<(\w)>", lambda found: _part(random, found[1]), word) for word in template]
    return shlex.join(words).encode()


def _part(random, symbol):
    match symbol:
        case "i":
            return str(integer(random) if random.random() < 0.4 else random.randrange(12))
        case "l":
            a, b, c = (random.randrange(-2, 4) for _ in range(3))
            terms = [str(a**n + b * n**2 + c) for n in range(random.choice([1, 2, 3, 8, 30, 700]))]
            return mutated(random, ",".join(terms)) if random.random() < 0.4 else ",".join(terms)
        case "t":
            side = formula(random, random.choice("SF"))
            return f"{side} = {number(random)} + {side} - {number(random)}"
    return formula(random, symbol)


def run(data):
    return main(shlex.split(data.decode()))
