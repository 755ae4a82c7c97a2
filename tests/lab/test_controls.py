import pytest
from hypothesis import given
from hypothesis import strategies as st

from cimlib.lab import Choice, IntRange, LogRange, Range, SampleSize, Seed, Steps


@given(
    st.sampled_from([Range, IntRange, LogRange, SampleSize]),
    st.integers(1, 500),
    st.integers(20, 1500),
    st.floats(0, 1),
    st.integers(3, 11),
)
def test_stops_hold_both_ends_and_the_start(kind, low, width, place, count):
    high, start = low + width, low + round(place * width)
    control = kind(low, high, start=start, stops=count)
    stops = control._stops(9)
    assert stops == sorted(set(stops))
    assert (stops[0], stops[-1]) == (low, high)
    assert start in stops
    assert set(stops) <= set(control.values)
    assert len(stops) == min(count, len(control.values))


def test_values_are_round():
    assert Range(-0.3, 0.3, step=0.1).values == [-0.3, -0.2, -0.1, 0, 0.1, 0.2, 0.3]
    assert Range(0, 1)._stops(3) == [0, 0.5, 1]
    assert LogRange(0.5, 400, start=15)._stops(7) == [0.5, 1.5, 5, 15, 50, 150, 400]
    assert SampleSize(100, 10_000)._stops(3) == [100, 1000, 10_000]
    assert {type(n) for n in SampleSize(3, 50, start=7.0, stops=[11.0]).values} == {int}


def test_listed_stops_gain_the_ends_and_the_start():
    assert Range(0, 4, start=1, stops=[2.5])._stops(9) == [0, 1, 2.5, 4]


def test_texts():
    control = Range(-1, 1)
    assert [control._text(v) for v in (-0.5, 10_000, 2.0, True, "a")] == [
        "−0.5",
        "10,000",
        "2",
        "True",
        "a",
    ]
    assert "−0" not in map(control._text, Range(-0.9, 0.9, step=0.3).values)


def test_lists_and_seeds():
    assert Choice({"a": 1, "b": 2})._argument("b") == 2
    assert Choice(["x", "y", "z"]).start == "x"
    assert Steps([1, 2, 4, 8])._stops(3) == [1, 2, 4, 8]
    assert Seed(stops=3)._stops(9) == [1, 2, 3]


@pytest.mark.parametrize(
    ("declare", "message"),
    [
        (lambda: Range(1, 1), "low must be less than high"),
        (lambda: Range(0, 1, start=2), "start must be from 0 to 1"),
        (lambda: Range(0, 1, stops=[5]), "stops must be from 0 to 1"),
        (lambda: Range(0, 1, step=1e-9), "the limit is"),
        (lambda: LogRange(0, 1), "low must be positive"),
        (lambda: IntRange(0, 9, start=2.5), "whole number"),
        (lambda: Choice(["one"]), "at least 2 values"),
        (lambda: Choice("ab"), "not one string"),
        (lambda: Choice(["a", "b"], start="c"), "start must be one of"),
    ],
)
def test_bad_declarations(declare, message):
    with pytest.raises((TypeError, ValueError), match=message):
        declare()
