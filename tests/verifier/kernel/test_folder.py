"""The verifier stands alone, and the manual says what each certificate rests on."""

import ast
import json
import sys
from importlib import import_module

import pytest
from handwritten import Draft, cassini, mehler
from places import FROZEN_FOLDER, REPOSITORY
from verifier_alone import FOLDER, MANUAL, ROW, counted_manual, folders, run_alone

from certdf.verifier.rules import CLAIMS, NODES, STEPS


def exponential():
    d = Draft()
    return d.identity(d.derivative(d.function("exp")), d.function("exp"), ["-1", "1"])


@pytest.mark.parametrize("certificate", [cassini(), exponential(), mehler()], ids=["sequences", "series", "both"])
def test_an_identity_is_verified_alone(tmp_path, certificate):
    process, modules = run_alone(tmp_path, certificate)
    assert process.returncode == 0, process.stderr
    assert process.stdout.startswith("proved: ")
    assert folders(modules) == {"kernel", "exact"}


def test_the_manual_states_the_lines_that_each_kind_rests_on():
    page = MANUAL.read_text(encoding="utf-8")
    assert {row[0] for row in ROW.findall(page)} == set(CLAIMS)
    assert page == counted_manual(), "run python tests/support/verifier_alone.py"


def test_a_d_finite_expansion_loads_no_rule_for_closed_forms(tmp_path):
    names = "involutions", "confirmed-stirling"
    process, files = run_alone(tmp_path, *[json.loads((FROZEN_FOLDER / "v1" / f"{n}.json").read_text()) for n in names])
    assert process.returncode == 0 and "closed_forms" not in folders(files)


def test_each_page_of_the_specification_has_its_folder():
    pages = {path.stem.replace("-", "_") for path in (REPOSITORY / "spec").glob("*.md")}
    assert {path.parent.name for path in FOLDER.glob("*/__init__.py")} == pages - {"format"} | {"kernel"}


@pytest.mark.parametrize("rule", [*NODES.values(), *STEPS.values(), *CLAIMS.values()], ids=".".join)
def test_each_rule_of_the_table_exists_and_says_what_it_proves(rule):
    assert getattr(import_module(f"certdf.verifier.{rule.module}"), rule.function).__doc__


@pytest.mark.parametrize(
    ("certificate", "status", "word"),
    [(cassini(shift=0), 1, "rejected"), ({**cassini(), "generators": 10**9}, 3, "undecided")],
)
def test_one_failure_sets_the_exit_status(tmp_path, certificate, status, word):
    process, _ = run_alone(tmp_path, certificate, cassini())
    assert process.returncode == status
    assert f"'0.json': {word}: " in process.stderr
    assert process.stdout.count("proved: ") == 1


@pytest.mark.parametrize("path", sorted(FOLDER.rglob("*.py")), ids=lambda path: str(path.relative_to(FOLDER)))
def test_no_assert_global_or_foreign_import(path):
    allowed = {"flint", *sys.stdlib_module_names}
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        assert not isinstance(node, ast.Assert | ast.Global)
        if isinstance(node, ast.Import):
            assert {alias.name.split(".")[0] for alias in node.names} <= allowed
        if isinstance(node, ast.ImportFrom):
            depth = len(path.relative_to(FOLDER).parts)
            assert 0 < node.level <= depth or node.level == 0 and node.module.split(".")[0] in allowed
