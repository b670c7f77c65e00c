"""Every call takes its first index as `start`, and the older keywords still work."""

import inspect

import pytest

import certdf

SQUARES = [n * n for n in range(3, 14)]
CALLS = [
    ("offset", lambda **index: certdf.guess(SQUARES, **index).value[:5], [9, 16]),
    ("first", lambda **index: certdf.sequence("n^2").starting_at(**index)[:5], [9, 16]),
    ("first", lambda **index: certdf.TruncatedSeries(terms=[1, 2], **index), (3, [1, 2])),
]


@pytest.mark.parametrize(("older", "call", "expected"), CALLS)
def test_either_keyword_serves_and_both_are_refused(older, call, expected):
    assert call(start=3) == call(**{older: 3}) == expected
    for value in (0, 3):
        with pytest.raises(certdf.InputError, match=f"start and {older}"):
            call(start=value, **{older: value})


def test_a_required_first_index_may_be_positional_and_is_not_assumed():
    squares = certdf.sequence("n^2", start=5)
    assert squares.starting_at(0).first == squares.starting_at(start=0).first == 0
    assert certdf.TruncatedSeries(0, [1]).first == 0
    for call in (squares.starting_at, lambda: certdf.TruncatedSeries(terms=[1])):
        with pytest.raises(certdf.InputError):
            call()


def test_no_call_has_only_an_older_keyword():
    members = {name: getattr(certdf, name) for name in certdf.__all__}
    functions = [member for member in members.values() if inspect.isfunction(member)]
    for kind in filter(inspect.isclass, members.values()):
        functions += [method for name, method in inspect.getmembers(kind, inspect.isfunction) if name[0] != "_"]
    keywords = {function.__name__: set(inspect.signature(function).parameters) for function in functions}
    without = {name for name, known in keywords.items() if known & {"first", "offset"} and "start" not in known}
    assert without == {"shift", "subsequence"}  # their offset is added to the index


def test_the_first_power_of_a_truncated_series_is_an_integer():
    assert certdf.TruncatedSeries(start=2, terms=[1]).start == 2
    with pytest.raises(certdf.InputError, match="the first power must be an integer"):
        certdf.TruncatedSeries(1.5, [1, 1])
