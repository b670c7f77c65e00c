"""Reading OEIS entries from files in the internal format and in JSON. The entries are written for the tests."""

import json
import pickle
from math import comb

import pytest

import certdf
from certdf.oeis.reading.entries import read_entries

CATALAN = tuple(comb(2 * n, n) // (n + 1) for n in range(20))
ROOT = "(1-sqrt(1-4*x))/(2*x)"
NAME = f"Expansion of {ROOT}."
SIGNED = " - _Contributor_, Jan 02 2020"
INTERNAL = f"""%I A999999
%S A999999 {",".join(map(str, CATALAN[:10]))},
%T A999999 {",".join(map(str, CATALAN[10:]))}
%N A999999 {NAME}
%C A999999 A comment, à la a(n) = 0.
%F A999999 a(n) ~ 4^n/(sqrt(Pi)*n^(3/2)).{SIGNED}
%O A999999 0,3
"""
RECORD = {"number": 999999, "data": ",".join(map(str, CATALAN)), "name": NAME, "offset": "0,3"}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r", "\n\n"])
def test_encodings_and_line_ends_give_the_same_entry(tmp_path, encoding, ending):
    (tmp_path / "entry").write_bytes(INTERNAL.replace("\n", ending).encode(encoding))
    (entry,) = read_entries(tmp_path / "entry")
    assert (entry.number, entry.offset, entry.terms) == ("A999999", 0, CATALAN)
    assert [line[:2] for line in entry.lines] == ([(7, "N"), (11, "F")] if ending == "\n\n" else [(4, "N"), (6, "F")])


def test_a_file_may_hold_several_entries(tmp_path):
    (tmp_path / "entries").write_text("Search: id\n" + INTERNAL + INTERNAL.replace("A999999", "A999998"))
    assert [(x.number, x.lines[0][0]) for x in read_entries(tmp_path / "entries")] == [("A999999", 5), ("A999998", 12)]


@pytest.mark.parametrize("wrap", [lambda record: [record], lambda record: {"results": [record]}, lambda record: record])
def test_json_lines_are_those_of_the_file(tmp_path, wrap):
    record = {**RECORD, "comment": ['"a(n) = 1."'], "formula": ["a(n) = 1.", "a(n) = 1.", "Apéry"]}
    text = json.dumps(wrap(record), indent=1)
    (tmp_path / "entry.json").write_text(text)
    (entry,) = read_entries(tmp_path / "entry.json")
    assert entry.terms == CATALAN and len({line for line, _, _ in entry.lines}) == 4
    assert all(json.dumps(said) in text.split("\n")[line - 1] for line, _, said in entry.lines)
    assert pickle.loads(pickle.dumps(entry)) == entry and {type(line[2]) for line in entry.lines} == {str}


@pytest.mark.parametrize("text", ["", "words", "[]", "null", '{"results": null}', "[1, {}]", "{", "[" * 100_000])
def test_a_file_without_an_entry_is_bad_input(tmp_path, text):
    (tmp_path / "file").write_text(text)
    with pytest.raises(certdf.InputError):
        list(read_entries(tmp_path / "file"))
