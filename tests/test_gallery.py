"""The gallery is current, and the certificates of every released format still verify."""

import json
import tomllib
from pathlib import Path

import jsonschema
import pytest

import certdf

REPOSITORY = Path(__file__).parent.parent
FOLDER = REPOSITORY / "certificates"
GALLERY = tomllib.loads((FOLDER / "gallery.toml").read_text(encoding="utf-8"))
FROZEN = sorted((REPOSITORY / "tests" / "frozen").glob("v*/*.json"))
SCHEMA = jsonschema.Draft202012Validator(json.loads((REPOSITORY / "spec" / "schema.json").read_text()))


def test_every_certificate_has_its_command():
    assert sorted(path.stem for path in FOLDER.glob("*.json")) == sorted(GALLERY)


@pytest.mark.parametrize("name", GALLERY)
def test_the_command_writes_the_same_bytes(run, tmp_path, name):
    assert run(*GALLERY[name], "-o", tmp_path / "again.json")[0] == 0
    assert (tmp_path / "again.json").read_bytes() == (FOLDER / f"{name}.json").read_bytes()


@pytest.mark.parametrize("path", FROZEN, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_a_frozen_certificate_opens_whole_and_verifies(path):
    certificate, data = certdf.Certificate.load(path), json.loads(path.read_text())
    SCHEMA.validate(data)
    assert certificate.model().model_dump(mode="json", by_alias=True) == data
    prefix = path.stem.split("-")[0]
    assert certificate.verify().verdict == (prefix if prefix in ("refuted", "confirmed") else "proved")
