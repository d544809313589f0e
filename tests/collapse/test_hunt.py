import os

from tests.collapse.hunt import hunt


def examine(seed):
    yield {"status": "optimal"}
    if seed == 0:
        raise ValueError("no such section")
    if seed == 1:
        os._exit(3)
    yield {"collapse": 1.1}


def test_an_error_or_a_crash_costs_only_its_seed():
    records = list(hunt(range(3), examine, jobs=1, patience=600))
    errors = ["ValueError: no such section", "crashed with exit status 3", None]
    assert [record.get("error") for record in records] == errors
    assert records[2]["collapse"] == 1.1
