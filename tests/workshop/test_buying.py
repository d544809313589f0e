"""Bars, bolts and the bill of quantities."""

from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import sizer
from sizer.model import Piece
from sizer.workshop.bars import cutting_patterns
from sizer.workshop.fasteners import bolt_length
from sizer.workshop.profiles import MarkedProfile, Workpiece
from tests.report.cases import triangle
from tests.report.test_names import named
from tests.workshop.papers import STORED, book, post, sheet


def packed(counts):
    profiles = [
        MarkedProfile(Workpiece("L", "steel", float(length)), 0, 1.0, 6000.0, mark=str(length), count=count)
        for length, count in counts.items()
    ]
    return cutting_patterns(profiles)


def lengths(pattern):
    return tuple(each.piece.length for each, count in pattern.pieces for _ in range(count))


@settings(max_examples=60, deadline=None)
@given(st.dictionaries(st.integers(50, 5990), st.integers(1, 9), min_size=1, max_size=8))
def test_bars_are_those_of_first_fit_and_never_overfull(counts):
    bars = []
    for length in sorted(Counter(counts).elements(), reverse=True):
        fits = (bar for bar in bars if 10 + sum(bar) + 3 * len(bar) + length <= 6000)
        if (bar := next(fits, None)) is None:
            bars.append(bar := [])
        bar.append(length)
    patterns = packed(counts)
    assert [lengths(each) for each in patterns for _ in range(each.bars)] == list(map(tuple, bars))
    for each in patterns:
        assert 5997 <= 10 + sum(lengths(each)) + 3 * (len(lengths(each)) - 1) + each.offcut <= 6000


def test_a_piece_that_no_bar_holds_is_flagged_and_not_lost():
    found = [
        (each.bars, each.length, lengths(each), each.offcut) for each in packed({6001: 2, 6000: 1, 3100: 3})
    ]
    assert found == [(2, 6001, (6001,), 0), (1, 6000, (6000,), 0), (3, 6000, (3100,), 2887)]
    rows, notes = sheet(sizer.check(triangle()), "Bars to buy")
    assert [(row["Bar length"], row["Number of bars"], row["Offcut"]) for row in rows] == [
        (8000, 1, 0),
        (6000, 2, 987),
    ]
    assert rows[0]["Note"].startswith("LONGER THAN A BAR of 6000") and rows[1]["Note"] is None
    assert "buy 2 × 6000 mm" in notes and "16.7% waste" in notes


@pytest.mark.parametrize(("bar", "bought"), [(12, [12000] * 2), (False, [8000, 6000])])
def test_the_shops_bars(bar, bought):
    rows, _ = sheet(sizer.check(triangle(shop={"bar_length": bar})), "Bars to buy")
    assert [row["Bar length"] for row in rows] == bought


@pytest.mark.parametrize(
    ("diameter", "grip", "pretensioned", "length"),
    [(16, 20, False, 45), (16, 21, False, 50), (22, 42, True, 80), (19.05, 25.4, False, 2.25 * 25.4)],
)
def test_a_bolts_length(diameter, grip, pretensioned, length):
    bolt = Piece("bolt", "", 1, 0.0, size=diameter, grip=grip, pretensioned=pretensioned)
    assert bolt_length(bolt) == approx(length)


def test_the_bolt_list():
    # 14 M16 through two legs of 6 and a gusset of 10: 22 + 4 + 20.8 is up to 50.
    (row,), _ = sheet(sizer.check(STORED), "Bolts")
    assert list(row.values()) == ["bolt M16", 16, "A325", 50, "22", "snug", 14, 1, 15, 15, 15, "A, B, C"]


def test_the_bill_sums_to_the_cost_and_its_formulas_are_live():
    result = sizer.check(triangle(prices={"steel": 20000, "waste": 0.1, "tax": 0.12}))
    values, formulas = (list(book(result, values=each)["RAB"].values) for each in (True, False))
    count = sum(isinstance(row[0], int) for row in values)
    lines, (before, tax, total, rounded, _) = values[1 : count + 1], values[count + 1 : count + 6]
    # Net mass, with the waste in the price.
    assert lines[0][2:5] == (approx(result.mass), "kg", approx(22000))
    assert [row[2] * row[4] for row in lines] == approx([row[5] for row in lines])
    cost = result["cost"]["total"]
    assert [sum(row[5] for row in lines), before[5], tax[5], total[5]] == approx(
        [cost, cost, 0.12 * cost, 1.12 * cost]
    )
    assert rounded[5] == 1.12 * cost // 1000 * 1000
    assert [row[5] for row in formulas[count : count + 5]] == [
        f"=C{count + 1}*E{count + 1}",
        f"=SUM(F2:F{count + 1})",
        f"=E{count + 3}*F{count + 2}",
        f"=F{count + 2}+F{count + 3}",
        f"=ROUNDDOWN(F{count + 4},-3)",
    ]


def test_the_bill_in_indonesian():
    free = ["steel", "cut", "handling", "assembly", "paint", "erection"]
    result = sizer.check(triangle(prices=dict.fromkeys(free, 0) | {"section": 10_001_500}))
    found = book(result, "id")
    assert found.sheetnames[0] == "Summary" and found.sheetnames[-4:] == [
        "Daftar potong",
        "Kebutuhan lonjor",
        "Baut",
        "RAB",
    ]
    header, *rows = found["RAB"].values
    assert header == ("No.", "Uraian pekerjaan", "Volume", "Satuan", "Harga satuan (Rp)", "Jumlah harga (Rp)")
    sums = {row[1]: row[5] or row[2] for row in rows if row[0] is None and row[1]}
    assert sums == {
        "Jumlah": 10_001_500,
        "PPN": approx(1_100_165),
        "Total": approx(11_101_665),
        "Dibulatkan": 11_101_000,
        "Terbilang": "Sebelas juta seratus satu ribu rupiah",
    }


def test_without_prices_the_bill_says_that_the_shipped_ones_are_illustrative():
    rows, notes = sheet(post(), "RAB")
    assert "illustrative" in notes and "Java" in notes and "2025" in notes
    assert rows[0]["Unit price"] == approx(13500 * 1.05)


@pytest.mark.parametrize("name", ["=1+1", '"),1)&("'])
def test_names_stay_text(name):
    sheets = book(named(name), values=False).worksheets[-4:]
    cells = [cell for sheet in sheets for row in sheet for cell in row]
    assert not any(name in cell.value for cell in cells if cell.data_type == "f")
    assert any(name in cell.value for cell in cells if cell.data_type == "s")
