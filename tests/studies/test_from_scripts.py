"""Comparisons as a script calls them."""

import tomllib

import pytest

import sizer
from tests.studies import triangle

PROBLEM = tomllib.loads(triangle.TEXT.removeprefix("format = 1"))


def test_a_dict_without_format_and_a_range_as_on_the_command_line():
    table = sizer.compare(PROBLEM, vary={"depth": "2:3:1"})
    masses = table[table["design"] == "sized"]["mass"]
    assert list(masses) == pytest.approx([triangle.lightest(2), triangle.lightest(3)])


def test_results_are_not_taken_for_problems():
    with pytest.raises(sizer.InputError, match="not their results"):
        sizer.compare(sizer.check(PROBLEM))
