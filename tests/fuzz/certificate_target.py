"""Damaged certificates, through `certdf.verify`, the pydantic reader, and the commands `verify` and `export`."""

import json
import sys
from functools import cache
from pathlib import Path

from damage import damage_json, damaged_bytes, integer

import certdf
from certdf.cli import main

REPOSITORY = Path(__file__).parent.parent.parent


@cache
def samples(extra):
    folders = [REPOSITORY / "tests" / "frozen" / "v1", REPOSITORY / "certificates", *extra]
    return sorted({path.read_text(encoding="utf-8") for folder in folders for path in folder.glob("*.json")})


def generate(random, extra):
    text, donor = random.choices(samples(extra), k=2)
    if random.random() < 0.15:
        return damaged_bytes(random, text)
    data = json.loads(text)
    if data["nodes"] and random.random() < 0.25:
        _rewire(random, data["nodes"])
    else:
        for _ in range(random.choice([1, 1, 1, 2, 3])):
            damage_json(random, data, json.loads(donor))
    return json.dumps(data).encode()


def _rewire(random, nodes):
    """Swap two nodes, point one at itself or at another, or put another node in its place."""
    position, other = random.randrange(len(nodes)), random.randrange(len(nodes))
    node = nodes[position]
    links = [key for key, value in node.items() if type(value) is int]
    match random.randrange(3):
        case 0:
            nodes[position], nodes[other] = nodes[other], node
        case 1 if links:
            node[random.choice(links)] = random.choice([position, other, len(nodes), integer(random)])
        case _:
            nodes[position] = nodes[other]


def run(data):
    Path("input.json").write_bytes(data)
    try:
        certdf.Certificate.load("input.json").model()
        has_model = True
    except certdf.CertdfError:
        has_model = False
    try:
        certdf.verify("input.json")
    except certdf.CertdfError as error:
        print(error, file=sys.stderr)
        return 1 if isinstance(error, certdf.Rejected) else 2 if isinstance(error, certdf.InputError) else 3
    assert has_model, "the verifier accepts what the pydantic reader refuses"
    assert main(["verify", "input.json", "--json"]) == 0
    return main(["export", "input.json", "--to", "folder"])
