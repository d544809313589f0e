"""The manual's page and the JSON Schema say what the reader takes.

To write the schema anew: python -m tests.inputs.test_manual
"""

import json
import re
import tomllib
from pathlib import Path

import pytest

from sizer.inputs import load
from sizer.inputs.fields import KeyTable
from sizer.inputs.materials import GRADES
from sizer.inputs.schema import content, loading, steel, structure
from sizer.inputs.schema.file import json_schema

DOCS = Path(__file__).parents[2] / "docs"
SCHEMA = DOCS / "problem.schema.json"
PAGE = (DOCS / "problem-file.md").read_text(encoding="utf-8")


def test_the_schema_is_current():
    assert json.loads(SCHEMA.read_text(encoding="utf-8")) == json_schema(), __doc__


@pytest.mark.parametrize(
    "example", re.findall(r"```toml\n(format = 1.*?)```", PAGE, re.DOTALL), ids=lambda _: ""
)
def test_an_example_loads_without_a_warning_of_waste(example):
    warnings = load(tomllib.loads(example)).warnings
    assert [warning for warning in warnings if not re.search("braced|Line loads go", warning)] == []


def test_the_page_has_every_key_and_grade():
    tables = [
        table
        for module in (content, loading, steel, structure)
        for table in vars(module).values()
        if isinstance(table, type) and issubclass(table, KeyTable) and table.__module__ == module.__name__
    ]
    wanted = {key for table in tables for key in table.model_fields} | set(GRADES)
    pages = PAGE + (DOCS / "loads.md").read_text(encoding="utf-8")
    assert {word for word in wanted if not re.search(rf"\b{word}\b", pages)} == set()


if __name__ == "__main__":
    SCHEMA.write_text(json.dumps(json_schema(), indent=1, ensure_ascii=False) + "\n", encoding="utf-8")
