import pytest

from sizer.errors import InputError
from tests.templates.models import problem, total

SLOPE = (12**2 + 3**2) ** 0.5  # of a rafter


@pytest.mark.parametrize(
    ("kind", "load", "expected"),
    [
        ("pratt", {"on": "deck", "per_length": 10}, [0, -240]),
        ("pratt", {"on": "deck", "per_area": "200 kgf/m2"}, [0, -1.96133 * 4 * 24]),
        ("warren", {"on": "roof", "per_area": 1, "projected": True}, [0, -96]),
        ("tied-arch", {"on": "left", "per_length": 10}, [0, -120]),
        ("fink", {"on": "roof", "per_area": 1}, [0, -2 * SLOPE * 4]),
        ("fink", {"on": "roof", "per_area": 1, "projected": True}, [0, -96]),
        ("fink", {"on": "bottom", "per_length": 1}, [0, -24]),
        ("howe-roof", {"on": "left", "per_area": 1, "direction": "normal"}, [3 * 4, -12 * 4]),
        ("howe-roof", {"on": "right", "per_area": -1, "direction": "normal"}, [3 * 4, 12 * 4]),
        ("howe-roof", {"on": "left", "per_length": 1, "direction": "x", "projected": True}, [3, 0]),
    ],
)
def test_resultants_in_a_plane(kind, load, expected):
    assert total(problem(kind, 6, {"spacing": 4, "loads": {"L": load}})) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("kind", "load", "expected"),
    [
        ("grid", {"on": "roof", "per_area": 2}, [0, 0, -2 * 24**2]),
        ("grid", {"on": "bottom", "per_area": 2}, [0, 0, -2 * 24**2]),
        ("tower", {"on": "face", "per_area": 1}, [3 * 12, 0, 0]),
        ("tower", {"on": "face", "per_length": 2, "direction": "y"}, [0, 24, 0]),
        ("tower", {"on": "top", "per_area": 5}, [0, 0, -20]),
    ],
)
def test_resultants_in_space(kind, load, expected):
    assert total(problem(kind, 6, {"loads": {"L": load}})) == pytest.approx(expected)


def test_half_of_an_odd_number_of_panels():
    model = problem("pratt", 5, {"loads": {"L": {"on": "right", "per_length": 10}}})
    assert total(model) == pytest.approx([0, -120])


def test_a_cases_own_loads_add_to_the_templates():
    model = problem(
        "pratt", loads={"L": {"nodal": {"B3": [1, "-2 * 5"], "top": [0, -1]}, "self_weight": True}}
    )
    assert model.loads["L"].nodal["B3"] == pytest.approx((1000, -50_000))
    assert total(model) == pytest.approx([1, -255])
    assert model.loads["L"].self_weight == 1


def test_the_deck_is_a_vehicles_path():
    model = problem(
        "warren", 4, {"deck": "top"}, loads={"T": {"moving": [{"vehicle": "HL-93", "path": "deck"}]}}
    )
    assert {load.path for load in model.loads["T"].moving} == {("T0", "T1", "T2", "T3", "T4")}


@pytest.mark.parametrize(
    ("kind", "load", "message"),
    [
        ("pratt", {"on": "dek", "per_length": 1}, r"template.loads.L\[1\]: .*Did you mean 'deck'"),
        ("pratt", {"on": "deck", "per_area": 1}, "needs the template's `spacing`"),
        ("pratt", {"on": "deck"}, "either `per_length` or `per_area`"),
        ("pratt", {"on": "deck", "per_length": 1, "direction": "x", "projected": True}, "has no area"),
        ("grid", {"on": "roof", "per_length": 1}, "Give `per_area`"),
    ],
)
def test_refused(kind, load, message):
    with pytest.raises(InputError, match=message):
        problem(kind, 6, {"loads": {"L": load}})
