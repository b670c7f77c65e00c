"""The command, as a user runs it."""

import json
import subprocess
import sys

import pytest

CASSINI = "fibonacci(n+2)*fibonacci(n) - fibonacci(n+1)^2 = (-1)^(n+1)"
CATALAN = "(n+2)*a(n+1) = 2*(2*n+1)*a(n); a(0) = 1"


def test_a_proof_is_saved_and_verified(run, tmp_path):
    path = tmp_path / "cassini.json"
    status, proved, _ = run("prove", CASSINI, "-o", path, "--json")
    assert (status, proved["verdict"], proved["index"]) == (0, "proved", None)
    status, verified, _ = run("verify", path, "--json")
    assert (status, verified["verdict"], verified["statement"]) == (0, "proved", proved["statement"])
    assert [file.name for file in tmp_path.iterdir()] == ["cassini.json"]


def test_a_refutation_exits_1_and_its_certificate_verifies(run, tmp_path):
    path = tmp_path / "wrong.json"
    status, result, _ = run("prove", "binomial(n,25) + 2^n = 2^n", "-o", path, "--json")
    assert (status, result["verdict"], result["index"]) == (1, "refuted", 25)
    status, result, _ = run("verify", path, "--json")
    assert (status, result["verdict"]) == (0, "refuted")


def test_an_undecided_claim_exits_3_with_a_reason_and_no_certificate(run, tmp_path):
    status, result, messages = run("prove", "exp(exp(z) - 1) = exp(exp(z) - 1)", "-o", tmp_path / "none.json", "--json")
    assert (status, result["verdict"]) == (3, "undecided")
    assert "not D-finite" in messages
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("arguments", "terms"),
    [
        (["terms", "-1/(1-z)", "--count", "3"], ["-1", "-1", "-1"]),
        (["terms", "exp(z + z^2/2)", "--egf", "--count", "7"], ["1", "1", "2", "4", "10", "26", "76"]),
        (["terms", "Sn^2 - Sn - 1", "--initial", "-1,1", "--count", "5"], ["-1", "1", "0", "1", "1"]),
        (["terms", "1/n", "--from", "1", "--count", "3"], ["1", "1/2", "1/3"]),
        (["terms", "a(n+1) = 2*a(n); a(-2) = 1", "--count", "3"], ["1", "2", "4"]),
        (["terms", "c(2*n)", "--let", CATALAN.replace("a(", "c("), "--count", "4"], ["1", "2", "14", "132"]),
        (["terms", "subs(sqrt(z^2), z, 2*z)", "--count", "2"], ["0", "2"]),
        (["terms", "tan(z)", "--count", "6"], ["0", "1", "0", "1/3", "0", "2/15"]),
        (["term", CATALAN, "--index", "10"], ["16796"]),
    ],
)
def test_terms(run, arguments, terms):
    status, result, _ = run(*arguments, "--json")
    assert (status, result["terms"]) == (0, terms)


def test_the_exponential_generating_function_of_a_sequence(run):
    _, result, _ = run("ode", "a(n) = n*a(n-1) + (-1)^n; a(0) = 1", "--egf", "--json")
    assert run("prove", "y = exp(-z)/(1-z)", "--let", result["definition"])[0] == 0


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["terms", "a(n+2) = a(n); a(0) = 1"], 2, "a(1)"),
        (["terms", "(n-30)*a(n+1) = (n-30)*a(n); a(0) = 1"], 2, "a(31)"),
        (["terms", "(n-3)*a(n+1) = a(n); a(0) = 1; a(4) = 1"], 2, "contradict"),
        (["terms", "a(n+1) = 2*a(n); a(0) = 1; a(1) = 3"], 2, "a(1) = 3"),
        (["terms", "a(n+1) = a(n)/(n-40); a(0) = 1"], 2, "40"),
        (["terms", "a(n+1) = a(n) + 1/(n-40); a(0) = 1"], 2, "40"),
        (["terms", "y'' + y = 0; y(0) = 1"], 2, "y'(0)"),
        (["terms", "z*y' = 7*y; y(0) = 0"], 2, "order 7"),
        (["terms", "z*y' = 2*y; y(0) = 1"], 2, "contradict"),
        (["terms", "z*y' = 2*y + z^2; y = z^2 + O(z^3)"], 2, "no power series"),
        (["terms", "y^2 = z^2*(1+z); y(0) = 0"], 2, "y'(0)"),
        (["terms", "y = 1 + z*y^2; y(0) = 2"], 2, "no solution"),
        (["terms", "1/(n-70)", "--count", "3"], 2, "70"),
        (["terms", "1/binomial(50, n)", "--count", "3"], 2, "51"),
        (["terms", "(n-3)!"], 2, "undefined"),
        (["algebraic", "1/z"], 3, "pole"),
        (["recurrence", "log(z)"], 3, "no series in integer powers"),
        (["terms", "exp(1/z)"], 3, "essential singularity"),
        (["terms", "log(log(z))"], 3, "without a logarithm"),
        (["terms", "1/(sin(z)^2 + cos(z)^2 - 1)"], 2, "zero series"),
        (["prove", "exp(i*z) = cos(z) + i*sin(z)"], 3, "imaginary"),
        (["prove", "pi = pi", "--var", "pi"], 2, "constant"),
        (["terms", "asin(2 + z)"], 3, "branch cut"),
        (["terms", "n", "--count", "0"], 2, "at least 1"),
        (["terms", "n", "--count", "10000000000"], 3, "limit"),
        (["term", "n!", "--index", "10000000000"], 3, "limit"),
        (["term", "(1+z)^(10^300)", "--index", "9000000"], 3, "limit"),
        (["recurrence", "1/fibonacci(n+1)"], 3, "hypergeometric"),
        (["recurrence", "1/(n - 10^9) + 1", "--from", "0"], 3, "limit"),
        (["terms", "@missing.txt"], 2, "missing.txt"),
        (["terms", "n", "-o", "missing/folder.json"], 2, "cannot write"),
        (["terms", "n", "--effort", "0"], 2, "effort"),
        (["verify", "missing.json"], 2, "missing.json"),
    ],
)
def test_refusals_name_their_cause(run, arguments, status, message):
    found, output, messages = run(*arguments)
    assert (found, output) == (status, "")
    assert message in messages


def test_effort_raises_a_limit(run):
    arguments = ["prove", "(n - 10500)/(n - 10500) = 1", "--from", "10501"]
    assert run(*arguments)[0] == 3
    assert run(*arguments, "--effort", "2")[0] == 0


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1252"])
def test_an_object_from_a_file(run, tmp_path, encoding):
    path = tmp_path / "definition.txt"
    path.write_bytes("# squares\r\n\r\na(n+1) = a(n) + 3·n²\r\na(0) = 1\r\n".encode(encoding))
    assert run("terms", f"@{path}", "--count", "4")[:2] == (0, "1, 1, 4, 16\n")


def test_verify_reports_each_file_and_fails_if_one_does(run, tmp_path):
    good, bad = tmp_path / "good.json", tmp_path / "bad.json"
    run("terms", CATALAN, "-o", good)
    bad.write_text(good.read_text().replace('"42"', '"43"'))
    status, output, _ = run("verify", good, bad, "--json")
    assert status == 1
    assert [json.loads(line)["verdict"] for line in output.splitlines()] == ["proved", "rejected"]


def test_no_verify_says_so(run):
    status, result, _ = run("prove", CASSINI, "--no-verify", "--json")
    assert (status, result["verified"]) == (0, False)
    assert "not verified" in result["statement"]


def test_a_proof_loads_neither_sympy_nor_pydantic():
    script = (
        "import sys; from certdf.cli import main; main(sys.argv[1:]); print({'sympy', 'pydantic'} & set(sys.modules))"
    )
    done = subprocess.run([sys.executable, "-c", script, "prove", CASSINI], capture_output=True, text=True, check=True)
    assert done.stdout.startswith("proved") and done.stdout.endswith("set()\n")


def test_an_index_may_be_a_power(run):
    assert run("term", "2^n", "--index", "10^1")[:2] == (0, "1024\n")
    assert run("term", "2^n", "--index", "1/2")[0] == 2


def test_a_usage_error_shows_the_options_of_its_command(run):
    status, output, messages = run("terms", "n", "-n", "5", "--json")
    assert (status, output["verdict"]) == (2, "error") and "--count K" in messages
    assert "in quotes" in run("guess", "1", "1", "2")[2]


def test_hints_for_likely_slips(run, tmp_path):
    (file := tmp_path / "def.txt").write_text("n!")
    assert f"@{file}" in run("terms", file)[2]
    assert "--var" in run("recurrence", "1/(1 - s - s^2)")[2]
    assert "generating function" in run("evaluate", "1/n!", "--at", "3")[2]
    assert "audit" in run("prove", "n! ~ sqrt(2*Pi*n)*(n/e)^n")[2]
