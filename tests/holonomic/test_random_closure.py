"""Random expressions: their terms against direct evaluation, and their certificates against the verifier."""

import random_expressions
from hypothesis import given
from hypothesis import strategies as st

import certdf

COUNT = 22


@given(random_expressions.sequences)
def test_sequence_and_its_recurrence_have_the_directly_computed_terms(expression):
    expected = [expression.term(n) for n in range(COUNT)]
    sequence = certdf.sequence(expression.at("n"))
    assert sequence[:COUNT] == expected
    found = sequence.recurrence()
    assert found.verify().verdict == "proved"
    assert certdf.sequence(found.value.definition)[:COUNT] == expected


@given(random_expressions.series)
def test_series_and_its_equation_have_the_directly_computed_coefficients(expression):
    expected = list(expression.coefficients[:COUNT])
    series = certdf.series(expression.text)
    assert series[:COUNT] == expected
    assert certdf.series(series.ode().value.definition)[:COUNT] == expected
    assert certdf.sequence(series.coefficients().recurrence().value.definition)[:COUNT] == expected


@given(random_expressions.sequences, st.integers(0, 40))
def test_a_late_difference_between_sequences_is_found(expression, index):
    text = expression.at("n")
    recurrence = certdf.sequence(text).recurrence().value
    assert certdf.prove(f"{text} = u(n)", u=recurrence)
    assert certdf.prove(f"{text} = u(n) + binomial(n, {index})", u=recurrence).index == index


@given(random_expressions.series, st.integers(0, 40))
def test_a_late_difference_between_series_is_found(expression, index):
    equation = certdf.series(expression.text).ode().value
    assert certdf.prove(f"{expression.text} = u + z^{index}", u=equation).index == index
