"""The `[prices]` table: its forms, its units, and its faults."""

import numpy as np
import pytest

import sizer
from sizer.model import ByMass
from tests.joints.models import king_post
from tests.prices.models import FREE, items, said, tie, triangle

FLAT = 100 * 10 * 4000 * 7.85e-6  # kg


@pytest.mark.parametrize(
    ("section", "prices", "rate"),
    [
        ("FLAT 100x10", {"steel": 7}, 7),
        ("SHS 50x50x2.3", {"steel": {"SHS": 8, "*": 7}}, 8),
        ("RHS 100x50x3.2", {"steel": {"SHS": 8, "*": 7}}, 7),
        ("RHS 100x50x3.2", {"steel": {"SHS": 8}}, 17000),
        ("2L 50x50x5 gap 0", {"steel": {"siku": 8, "*": 7}}, 8),
        ("2L 50x50x5 gap 0", {"steel": {"L": 8, "2l": 9, "*": 7}}, 9),
        ("BOX 300x200x10x12", {"steel": 7}, 7),
        ("BOX 300x200x10x12", {"steel": 7, "plate": 6}, 6),
        ("BOX 300x200x10x12", {"steel": {"BOX": 5, "plate": 6}}, 5),
        ("BOX 300x200x10x12", {"steel": {"WF": 5}}, 14000),
    ],
)
def test_the_price_of_steel_by_family(section, prices, rate):
    result = sizer.check(tie(section, FREE | prices))
    assert result["cost"]["total"] == pytest.approx(rate * result.mass)
    assert result["cost"]["illustrative"] == bool(said(result, "prices are illustrative")) == (rate > 1000)


def test_prices_are_for_the_files_units():
    """The same prices, for tonnes and centimetres."""
    metric = {"steel": 12, "paint": 50, "plate_cutting": 3, "seam": 70, "assembly": 2, "erection": 4}
    other = {key: 1000 * price for key, price in metric.items()} | {"paint": 0.005, "plate_cutting": 0.3}
    units = {"mass": "t", "length": "cm", "section": "cm"}
    first, second = tie("BOX 300x200x10x12", metric), tie("BOX 300x200x10x12", other, units=units)
    assert items(second) == pytest.approx(items(first))
    assert sizer.check(second)["carbon"]["unit"] == "tCO2e"
    assert 1000 * items(second, "carbon")["plate"] == pytest.approx(items(first, "carbon")["plate"])


def test_prices_take_parameters():
    document = tie("FLAT 100x10", FREE | {"steel": {"FLAT": "2 * p"}}, parameters={"p": 5})
    assert sizer.check(sizer.load(document, {"p": 6}))["cost"]["total"] == pytest.approx(12 * FLAT)


def test_a_mills_declaration():
    result = sizer.check(tie("FLAT 100x10", {"carbon": 0.6, "waste": 0.1}))
    assert result["carbon"]["total"] == pytest.approx(0.66 * FLAT)
    assert not result["carbon"]["illustrative"] and not said(result, "carbon factors")


@pytest.mark.parametrize("currency", ["Rp", "IDR", "rp."])
def test_rupiah_by_any_name(currency):
    assert items(tie("FLAT 100x10", {"currency": currency})) == items(tie("FLAT 100x10"))


def test_rupiah_are_never_added_to_dollars():
    result = sizer.check(tie("FLAT 100x10", {"currency": "USD", "steel": 1.35}))
    assert result["cost"]["total"] == pytest.approx(sum(items(tie("FLAT 100x10")).values()) / 10000)
    assert result["cost"]["unit"] == "USD" and said(result, "as if 1 USD were Rp 10000")
    with pytest.raises(sizer.InputError, match=r"cannot be added to USD.*steel, cut, handling"):
        sizer.load(tie("FLAT 100x10", {"currency": "USD", "paint": 4}))
    whole = sizer.check(tie("FLAT 100x10", FREE | {"currency": "USD", "steel": 0, "section": 30}))
    assert whole["cost"]["total"] == 30 and not said(whole, "converted")


def test_a_price_that_is_not_in_rupiah_is_doubted():
    """As is 15.000, which TOML reads as fifteen."""
    result = sizer.check(tie("FLAT 100x10", {"steel": 15.0, "section": 400.0, "paint": 0, "cut": 2000}))
    assert said(result, "added to them: section, steel. Write 15000")


@pytest.mark.parametrize(
    ("prices", "words"),
    [
        ({"steel": -1}, "prices.steel: must be at least 0, but is -1"),
        ({"steel": {"SHS": -1}}, "prices.steel: SHS: must be at least 0"),
        ({"bolt": {"M20": "3 - 4"}}, "prices.bolt: M20: must be at least 0"),
        ({"section": float("nan")}, "prices.section: nan is not a finite number"),
        ({"paint": float("inf")}, "prices.paint: inf is not a finite number"),
        ({"stel": 1}, "unknown key 'stel'. Did you mean 'steel'"),
        ({"steel": {"XYZ": 1}}, "'XYZ' is no family of sections. Known: WF"),
        ({"steel": {"L": 1, "siku": 2}}, "given twice"),
        ({"steel": {"plate": 1}, "plate": 2}, "prices.plate: it is also given"),
        ({"steel": {}}, "the table is empty"),
        ({"steel": "Rp 15.000"}, "no mark between thousands"),
        ({"steel": "15.000"}, "no mark between thousands"),
        ({"steel": True}, "a number is wanted"),
        ({"bolt": {"big": 1}}, "'big' is no diameter of a bolt"),
        ({"bolt": {"M200": 1}}, "'M200' is no diameter of a bolt"),
        ({"waste": 5}, "such as 0.05 for 5%"),
        ({"tax": 11}, "prices.tax: a share from 0 to 1"),
        ({"carbon": 1550}, "prices.carbon: must be at most 100"),
    ],
)
def test_faults(prices, words):
    with pytest.raises(sizer.InputError) as error:
        sizer.load(tie("FLAT 100x10", prices))
    assert words in str(error.value)


def test_prices_that_nothing_uses():
    prices = {"steel": {"L": 1e4, "PIPE": 1e4}, "bolt": {"16": 1, "3/4 in": 2}, "seam": 1, "weld": 1}
    warnings = sizer.load(king_post(["L 65x65x6"], prices=prices)).warnings
    assert "Nothing in the problem uses these prices: bolt.M19.05, seam, steel.PIPE." in warnings


@pytest.mark.parametrize(
    ("objective", "prices", "shown"),
    [("mass", None, ""), ("cost", None, "cost"), ("carbon", None, "carbon"), ("mass", {}, "cost carbon")],
)
def test_what_a_result_shows(objective, prices, shown):
    result = sizer.check(triangle(objective, prices))
    assert [key for key in ("cost", "carbon") if key in result] == shown.split()
    assert len(said(result, "illustrative")) == len(shown.split())
    assert (result.problem.prices == ByMass()) == (objective == "mass")


@pytest.mark.parametrize("prices", [{}, {"bolt": 1}, {"weld": 0, "plate": 10}, FREE | {"steel": 0}])
def test_no_piece_costs_less_than_the_least_for_a_kg(prices):
    found = sizer.size(king_post(["SHS 75x75x3.2"], prices=prices)).assessment
    pieces = [piece for joint in found.connections.values() for piece in joint.items]
    pieces += [piece for batch in found.sized.batches for piece in batch.pieces()]
    assert {piece.kind for piece in pieces} >= {"profile", "plate", "bolt", "weld"}
    for tariff in found.structure.problem.tariffs.values():
        for piece in pieces:
            assert np.all(tariff.of(piece) >= tariff.least_for_a_kg * piece.mass * (1 - 1e-12))
