"""What the terminal adds to a result, so that a slip shows."""

import tomllib

import pytest

import sizer
from sizer.report.calculation.outlines import TERMINAL, calculation
from sizer.report.console import console
from sizer.report.languages import Language
from sizer.report.terminal import print_calculation
from tests.studies import triangle


@pytest.fixture
def printed(capsys):
    def text(run, old="", new=""):
        result = run(tomllib.loads(triangle.TEXT.replace(old, new)))
        print_calculation(console(), calculation(result, TERMINAL), Language())
        return capsys.readouterr().out

    return text


@pytest.mark.parametrize(
    ("load", "total"),
    [
        ("0, -100", "P 100.0 kN down"),
        ("0, 100", "P 100.0 kN up"),
        ("-5, -1", "P 5.000 kN against x and 1.000 kN down"),
    ],
)
def test_each_cases_total_has_its_sense(printed, load, total):
    assert f"before factors: {total}\n" in printed(sizer.check, '0, "-load"', load)


def test_a_heavier_design_is_not_called_a_saving(printed):
    text = printed(sizer.size, "section = 3000", "section = 600")  # the legs need 1,200 mm²
    assert "Saving" not in text
    assert "Heavier by    42.128 kg, 100.0%" in text


def test_why_nothing_fits_is_said_once_and_last(printed):
    text = printed(sizer.size, "load = 100", "load = 1000")
    assert text.count("Nothing fits group legs") == 1
    assert "Nothing fits group legs" in text.splitlines()[-1]
