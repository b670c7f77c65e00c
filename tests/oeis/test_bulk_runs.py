"""Bulk audits, with a scripted stand-in for the audit of one entry: each formula line says what the worker does."""

import json
import multiprocessing
import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from html.parser import HTMLParser
from pathlib import Path

import flint
import pytest

import certdf
from certdf.limits import current_effort
from certdf.oeis.auditing.findings import LineFinding
from certdf.oeis.bulk import page, runs
from certdf.oeis.bulk.results import ResultFolder, certificate_name
from certdf.oeis.bulk.runs import audit_entries
from certdf.presentation.mathml import mathml

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="needs signals, /proc and a limit on memory")
MARKUP = '<script>alert(1)</script><img src="x">\x1b[2J\u202e'


def scripted(entry, digits):
    with open(Path(entry.file).parent / ".calls", "a") as calls:
        print(entry.number, os.getpid(), file=calls)
    for line, _, text in entry.lines:
        match text:
            case "kill":
                os.kill(os.getpid(), signal.SIGKILL)
            case "abort":
                os.abort()
            case "raise":
                raise KeyError("lost")
            case "hang":
                sum(range(10**15))  # keeps the GIL, as FLINT does
            case "fill":
                bytearray(1 << 30)
            case "fill in FLINT":
                flint.fmpz_mat(20_000, 20_000)
            case "slow":
                time.sleep(0.3)
            case "wait":
                while not (Path(entry.file).parent / ".go").exists():
                    time.sleep(0.01)
        print("noise on standard output", flush=True)
        verdict, detail = "refuted" if "wrong" in text else "proved", f"{digits} {current_effort()} {text}"
        ratios = ((1, 0.5), (2, 0.9), (3, float("inf")))
        fields = (text, text, 1, detail, text, certdf.Certificate(json.dumps(text)), ratios)
        yield LineFinding(entry.number, entry.file, line, "asymptotic", verdict, *fields)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(runs, "audit_entry", scripted)
    (tmp_path / "in").mkdir()
    return tmp_path / "in"


def write(folder, *entries):
    for number, lines in enumerate(entries, 1):
        text = "".join(f"%F A{number:06} {line}\n" for line in lines)
        (folder / f"A{number:06}.seq").write_text(f"{text}%S A{number:06} 1,2,3\n", encoding="utf-8")


def calls(folder):
    path = folder / ".calls"
    return [line.split() for line in path.read_text().splitlines()] if path.exists() else []


def records(text):
    return [json.loads(line) for line in text.splitlines()]


def eventually(condition):
    deadline = time.monotonic() + 60
    while not condition():
        if time.monotonic() > deadline:
            pytest.fail("the awaited state never came")
        time.sleep(0.02)


def is_running(process):
    try:
        return Path(f"/proc/{process}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False


def test_order_is_that_of_the_input(folder, run):
    write(folder, ["slow", "x"], ["wrong"], ["y"])
    status, table, _ = run("audit", folder, "--jobs", 2)
    assert status == 1 and table.endswith("4 findings in 3 entries: 1 refuted, 3 proved\n")
    assert [row.split()[-1] for row in table.splitlines() if row.startswith("A0")] == ["slow", "x", "wrong", "y"]
    assert len({process for _, process in calls(folder)} - {str(os.getpid())}) == 2


def test_an_unreadable_file_stops_no_other(folder, run):
    write(folder, ["x"])
    (folder / "A.json").write_text("{")
    (folder / "b000001.txt").write_text("0 1\n")
    status, output, messages = run("audit", "missing.seq", folder, "--json")
    assert [(row["entry"], row["verdict"]) for row in records(output)] == [("", "unread")] * 2 + [("A000001", "proved")]
    assert status == 2 and "missing.seq" in messages and "A.json" in messages


@on_linux
def test_a_crash_costs_one_entry(folder):
    write(folder, ["x", "kill", "y"], ["abort"], ["raise"], ["z"])
    findings = list(audit_entries(folder))
    assert [finding.verdict for finding in findings] == ["proved", "undecided", "undecided", "undecided", "proved"]
    assert "signal 9" in findings[1].detail and "signal 6" in findings[2].detail and "KeyError" in findings[3].detail


@on_linux
def test_a_limit_keeps_earlier_findings(folder):
    write(folder, ["x", "hang"], ["x", "fill"], ["x", "fill in FLINT"], ["z"])
    findings = list(audit_entries([folder], jobs=2, timeout=1.5, memory=100))
    assert [finding.verdict for finding in findings] == ["proved", "undecided"] * 3 + ["proved"]
    assert "time limit of 1.5 s" in findings[1].detail
    assert "memory limit of 100 MB" in findings[3].detail and "memory limit of 100 MB" in findings[5].detail


@pytest.mark.parametrize(
    "pool", [ThreadPoolExecutor, lambda size: ProcessPoolExecutor(size, multiprocessing.get_context("spawn"))]
)
def test_limits_and_effort_hold_on_any_executor(folder, pool):
    write(folder, ["x", "hang"], ["y"])
    with pool(2) as executor:
        with certdf.effort(7):
            findings = audit_entries([folder], executor=executor, timeout=0.7, digits=12)
        first, stopped, last = findings
    assert (first.detail, last.detail) == ("12 7 x", "12 7 y") and "time limit" in stopped.detail


def test_dask_cluster(folder, run):
    distributed = pytest.importorskip("distributed")
    write(folder, ["x", "hang"], ["abort"], ["y"])
    with distributed.LocalCluster(n_workers=1, threads_per_worker=2, host="127.0.0.1", dashboard_address=None) as local:
        arguments = ("--scheduler", local.scheduler_address, "--timeout", 0.7, "--effort", 3, "--json")
        status, output, _ = run("audit", folder, *arguments)
    first, stopped, crashed, last = (row["detail"] for row in records(output))
    assert (status, first, last) == (0, "30 3 x", "30 3 y") and "time limit" in stopped and "crashed" in crashed


def test_work_in_flight_is_bounded(folder, monkeypatch):
    write(folder, *[["x"]] * 100)
    opened, read = [], runs.read_entries
    monkeypatch.setattr(runs, "read_entries", lambda path: opened.append(path) or read(path))
    findings = audit_entries(folder)
    assert next(findings).entry == "A000001" and len(opened) <= 16
    findings.close()
    assert not any(is_running(process) for _, process in calls(folder))


def test_only_changed_or_damaged_entries_are_redone(folder, run):
    out = folder / "results"

    def redone(*options):
        (folder / ".calls").unlink(missing_ok=True)
        assert run("audit", folder, "-o", out, "--json", *options)[:2] == (0, (out / "findings.jsonl").read_text())
        return [number[-1] for number, _ in calls(folder)]

    write(folder, ["x"], ["y"], ["z"], ["t"])
    assert redone() == ["1", "2", "3", "4"]
    first = (out / "findings.jsonl").read_text()
    assert redone() == []
    (out / records(first)[1]["certificate"]).write_text("damaged")
    record = next(path for path in (out / ".progress").iterdir() if "A000003" in path.read_text())
    record.write_text(record.read_text()[:-20])
    (out / "findings.jsonl").write_text(first[:-20])
    assert redone() == ["2", "3"] and (out / "findings.jsonl").read_text() == first
    write(folder, ["changed"])
    assert redone() == ["1"]
    assert redone("--digits", 10) == ["1", "2", "3", "4"]


@on_linux
@pytest.mark.parametrize(("ending", "status"), [("SIGINT", 130), ("SIGKILL", -9)])
def test_an_interrupted_run_leaves_no_orphan_and_resumes(folder, run, ending, status):
    write(folder, ["x"], ["y", "wait"], ["z"])
    out = folder.parent / "out"
    program = (
        "import signal, sys, test_bulk_runs as tests, certdf.cli; tests.runs.audit_entry = tests.scripted;"
        "signal.signal(signal.SIGINT, signal.default_int_handler); sys.exit(certdf.cli.main())"
    )
    command = [sys.executable, "-c", program, "audit", folder, "-o", out, "--json"]
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)}
    with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE) as first:
        try:
            assert b"A000001" in first.stdout.readline()
            eventually(lambda: len(calls(folder)) == 2)
            assert "another audit" in run("audit", folder, "-o", out)[2]
            first.send_signal(getattr(signal, ending))
            assert first.wait(60) == status
        finally:
            first.kill()
    eventually(lambda: not is_running(calls(folder)[1][1]))
    (folder / ".go").touch()
    assert run("audit", folder, "-o", out)[0] == 0
    assert [row["text"] for row in records((out / "findings.jsonl").read_text())] == ["x", "y", "wait", "z"]
    assert [number[-1] for number, _ in calls(folder)] == ["1", "2", "2", "3"] and not list(out.rglob("*.part"))


class Tags(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.names = set()
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.names.add(tag)


@on_linux
def test_text_stays_text(folder, run, monkeypatch):
    monkeypatch.setattr(page, "can_plot", lambda: False)
    write(folder, [f"wrong {MARKUP}", "a(n) ~ 4^n/sqrt(Pi*n)"])
    (folder / "A000001.seq").rename(folder / "<img src=x>\x1b[2J\u202e\udcff.seq")
    (folder / "<img src=y>\x1b[2J\u202e.seq").write_text("nothing")
    _, table, messages = run("audit", folder, "--html", folder / "report.html")
    report = (folder / "report.html").read_text(encoding="utf-8")
    assert all("\\x1b[2J\\u202e" in text and not {"\x1b", "\u202e"} & set(text) for text in (table, messages, report))
    assert Tags(report).names & {"script", "img", "svg", "msqrt"} == {"msqrt"} and "install matplotlib" in report


def test_plots_are_inline(folder, run):
    pytest.importorskip("matplotlib")
    write(folder, ["x", "y"])
    run("audit", folder, "--html", folder / "report.html")
    report = (folder / "report.html").read_text(encoding="utf-8")
    assert report.count("<svg") == 2 and "http:" not in report and "https:" not in report


def test_a_certificate_stays_in_its_folder(tmp_path):
    finding = LineFinding("../../x\\y", "file", 3, "formula", "proved", "", certificate=certdf.Certificate("{}"))
    ResultFolder(tmp_path, certdf.__version__).save_certificates([finding])
    assert [path.name for path in tmp_path.iterdir()] == [certificate_name(finding)]


@pytest.mark.parametrize(
    ("formula", "shown"),
    [
        ("1 - (n - 1)", "1−(n−1)"),
        ("2*3^n*(-1)^n", "2·3n(−1)n"),
        ("(2*n)! ~ 1.50*Pi", "(2n)!∼1.50π"),
        ("c^n, where c = 2 and d = <i>", "cn, where c=2 and d = <i>"),
        ("a(n) = a(n-1) for n > 2", "a(n)=a(n−1) for n≥3"),
    ],
)
def test_typesetting_keeps_the_meaning(formula, shown):
    pieces, parser = [], HTMLParser()
    parser.handle_data = pieces.append
    parser.feed(mathml(formula))
    parser.close()
    assert " ".join("".join(pieces).split()) == shown


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["catalan(n)"], "add --claim"),
        (["catalan(n)", "--claim", "4^n", "--jobs", 2], "does not go with --claim"),
        (["catalan(n)", "n", "--claim", "4^n"], "one object"),
        ([".", "--egf"], "needs --claim"),
        ([".", "--jobs", 0], "number of jobs"),
        ([".", "--timeout", "nan"], "timeout"),
        ([".", "--memory", 0], "memory limit"),
        ([".", "--digits", 0], "digits"),
        ([".", "-o", "."], "not one of the inputs"),
        ([".", "--html", "missing/report.html"], "cannot write"),
        (["."], "has no OEIS entries"),
    ],
)
def test_bad_usage(folder, run, monkeypatch, arguments, message):
    monkeypatch.chdir(folder)
    status, _, messages = run("audit", *arguments)
    assert status == 2 and message in messages


def test_a_real_entry_gives_certificates_that_verify(tmp_path, run):
    (tmp_path / "A000108.seq").write_text(
        "%S A000108 1,1,2,5,14,42,132,429,1430,4862,16796,58786,208012,742900\n"
        "%N A000108 Catalan numbers.\n"
        "%F A000108 (n+1)*a(n) = (4*n-2)*a(n-1).\n"
        "%F A000108 a(n) ~ 4^n/(sqrt(Pi)*n^(3/2)).\n"
        "%O A000108 0,3\n"
    )
    status, output, _ = run("audit", tmp_path, "-o", tmp_path / "out", "--json")
    claim = next(row for row in records(output) if row["line"] == 4)
    assert (status, claim["kind"], claim["verdict"]) == (0, "asymptotic", "confirmed")
    status, output, _ = run("verify", tmp_path / "out")
    assert status == 0 and claim["certificate"] in output and claim["statement"] in output


def test_verify_searches_folders_with_any_number_of_jobs(tmp_path, run):
    (tmp_path / "deep").mkdir()
    assert run("verify", tmp_path)[0] == 2
    certdf.prove("(n+1)! = (n+1)*n!").certificate.save(tmp_path / "deep" / "good.json")
    (tmp_path / "notes.txt").write_text("no certificate")
    assert run("verify", tmp_path)[0] == 0
    (tmp_path / "bad.json").write_text("{}")
    alone = run("verify", tmp_path, "missing.json", "--json")
    assert alone[0] == 1 and [row["verdict"] for row in records(alone[1])] == ["rejected", "proved", "error"]
    assert run("verify", tmp_path, "missing.json", "--json", "--jobs", 2) == alone
