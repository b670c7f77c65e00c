"""The verifier stands alone, and the manual says what each certificate rests on."""

import ast
import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from handwritten import Draft, cassini, mehler

import certdf.verifier
from certdf.verifier.graph import OPS

FOLDER = Path(certdf.verifier.__file__).parent
FROZEN = Path(__file__).parent.parent / "frozen" / "v1"
CLOSED_FORMS = {"flint_series", "closed_form", "local_model", "transfer", "admissible", "saddle"}
CLOSED_FORMS |= {"singular_points", "singular_expansion", "singular_comparison"}
# Runs the copy as `python -m checker` would, where only it and flint can be imported, and lists what it loaded.
RUNNER = """
import runpy, sys
sys.modules.update(certdf=None, pydantic=None, sympy=None, mpmath=None)
try:
    runpy.run_module("checker", run_name="__main__")
finally:
    print(*[name.partition(".")[2] or "__init__" for name in sys.modules if name.split(".")[0] == "checker"])
"""


def run_alone(directory, *certificates):
    """The finished process, and the modules that it loaded."""
    shutil.copytree(FOLDER, directory / "checker")
    names = [f"{i}.json" for i in range(len(certificates))]
    for name, certificate in zip(names, certificates, strict=True):
        (directory / name).write_text(json.dumps(certificate))
    process = subprocess.run([sys.executable, "-c", RUNNER, *names], cwd=directory, capture_output=True, text=True)
    return process, process.stdout.splitlines()[-1].split()


def lines_of_code(module):
    """Lines other than blanks, comments and docstrings."""
    source = (FOLDER / f"{module}.py").read_text(encoding="utf-8")
    strings = [n for n in ast.walk(ast.parse(source)) if isinstance(n, ast.Expr) and isinstance(n.value, ast.Constant)]
    docstrings = {number for node in strings for number in range(node.lineno, node.end_lineno + 1)}
    lines = [line.strip() for number, line in enumerate(source.splitlines(), 1) if number not in docstrings]
    return sum(1 for line in lines if line and not line.startswith("#"))


def exponential():
    d = Draft()
    return d.identity(d.derivative(d.function("exp")), d.function("exp"), ["-1", "1"])


@pytest.mark.parametrize("certificate", [cassini(), exponential(), mehler()], ids=["sequences", "series", "both"])
def test_an_identity_is_verified_alone(tmp_path, certificate):
    process, modules = run_alone(tmp_path, certificate)
    assert process.returncode == 0, process.stderr
    assert process.stdout.startswith("proved: ")
    assert "ring" in modules and "balls" not in modules


def with_imports(modules):
    """These modules, and all that they can import or load by name."""
    found = set(modules)
    for module in modules:
        source = (FOLDER / f"{module}.py").read_text(encoding="utf-8")
        found.update(re.findall(r'(?:^from \.|load_module\(")(\w+)', source, re.MULTILINE))
    return found if found == set(modules) else with_imports(found)


def test_the_manual_states_the_lines_that_each_kind_rests_on(tmp_path):
    page = (FOLDER.parent.parent / "docs" / "trust.md").read_text(encoding="utf-8").replace(",", "")
    rows = re.findall(r"^\| `(\w+)` \|[^|]*\| `([\w-]+)` \| (\d+) \| (\d+) \|$", page, re.MULTILINE)
    assert {row[0] for row in rows} == set(certdf.verifier.CLAIMS)
    any_node = {"__init__", "__main__", "sequence_text", "series_text", *OPS.values()}
    counted = []
    for kind, name, _, _ in rows:
        sample = json.loads((FROZEN / f"{name}.json").read_text())
        loaded, most = run_alone(tmp_path / name, sample)[1], with_imports({*any_node, certdf.verifier.CLAIMS[kind]})
        assert sample["claim"]["kind"] == kind and set(loaded) <= most
        counted.append((kind, name, *(str(sum(map(lines_of_code, modules))) for modules in (loaded, most))))
    assert rows == counted
    assert f"{sum(lines_of_code(path.stem) for path in FOLDER.glob('*.py'))} lines in all" in page


def test_a_d_finite_expansion_loads_no_rule_for_closed_forms(tmp_path):
    samples = [json.loads((FROZEN / f"{name}.json").read_text()) for name in ("involutions", "confirmed-stirling")]
    process, modules = run_alone(tmp_path, *samples)
    assert process.returncode == 0 and CLOSED_FORMS.isdisjoint(modules)


@pytest.mark.parametrize(
    ("certificate", "status", "word"),
    [(cassini(shift=0), 1, "rejected"), ({**cassini(), "generators": 10**9}, 3, "undecided")],
)
def test_one_failure_sets_the_exit_status(tmp_path, certificate, status, word):
    process, _ = run_alone(tmp_path, certificate, cassini())
    assert process.returncode == status
    assert f"'0.json': {word}: " in process.stderr
    assert process.stdout.count("proved: ") == 1


@pytest.mark.parametrize("path", sorted(FOLDER.glob("*.py")), ids=lambda path: path.name)
def test_no_assert_global_or_foreign_import(path):
    allowed = {"flint", *sys.stdlib_module_names}
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        assert not isinstance(node, ast.Assert | ast.Global)
        if isinstance(node, ast.Import):
            assert {alias.name.split(".")[0] for alias in node.names} <= allowed
        if isinstance(node, ast.ImportFrom):
            assert node.level == 1 or node.level == 0 and node.module.split(".")[0] in allowed
