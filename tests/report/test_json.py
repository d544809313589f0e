"""`--json` says what the standard library would say of the same result."""

import json

import pytest

import sizer
from sizer.report.json_text import json_text
from tests.benchmarks.roof_grid import roof_grid


def checked(title):
    source = roof_grid(2, 2, 5) | {"title": title}
    for group in source["groups"].values():
        group["section"] = "SHS 50x50x1.6"
    return sizer.check(sizer.load(source))


@pytest.mark.parametrize("title", ["Roof", 'Atap "φ²" \\\t🏠', "NaN to Infinity"])
def test_the_text_is_ascii_and_reads_back_as_the_result(title):
    result = checked(title)
    text = json_text(result)
    assert text.isascii()
    assert json.loads(text) == result.to_dict()
    assert json.loads(text)["title"] == title
    assert text.count("\n") == json.dumps(result.to_dict(), indent=1).count("\n")


def test_a_number_that_json_lacks_is_refused():
    result = checked("Roof")
    result._summary["statistics"]["seconds"] = float("nan")
    with pytest.raises(ValueError, match="JSON"):
        json_text(result)
