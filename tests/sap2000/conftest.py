import tomllib
from typing import NamedTuple

import pytest

import sizer
from sizer.inputs.sap2000 import import_model


class Imported(NamedTuple):
    document: dict
    notes: list

    @property
    def problem(self):
        return sizer.load(self.document)

    @property
    def cases(self):
        return sizer.check(self.problem)["load_cases"]


@pytest.fixture
def imported(tmp_path):
    def run(content, **options):
        path = tmp_path / "model.s2k"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        text, notes = import_model(path, **options)
        return Imported(tomllib.loads(text), notes)

    return run
