"""Cost and carbon in results, reports, comparisons and sweeps."""

import json
from concurrent.futures import ThreadPoolExecutor

import pytest
from openpyxl import load_workbook

import sizer
from tests.command import run
from tests.prices.models import FREE, said, triangle

DEAR_TUBES = FREE | {"steel": {"SHS": 50, "*": 10}}


def test_the_cheapest_beside_today():
    result = sizer.size(triangle("cost", DEAR_TUBES))
    cost, groups = result["cost"], result["groups"].values()
    by_hand = sum(group["mass"] * (50 if "SHS" in group["section"] else 10) for group in groups)
    assert (result.status, cost["gap"]) == ("optimal", 0)
    assert cost["total"] == cost["lower_bound"] == pytest.approx(by_hand)
    assert cost["today"] == pytest.approx(50 * result["today"]["mass"])
    assert cost["saving"] == pytest.approx(cost["today"] - by_hand)
    assert "gap" not in result["carbon"]
    lightest = sizer.size(triangle("mass", DEAR_TUBES))
    assert result.lower_bound <= lightest.mass < result.mass and lightest["cost"]["total"] > cost["total"]
    assert "gap" not in lightest["cost"]


def test_no_design_has_no_cost():
    result = sizer.size(triangle(loads={"P": {"nodal": {"C": [0, -8000]}}}))
    assert result.status == "infeasible"
    assert [result["cost"][key] for key in ("total", "lower_bound", "gap")] == [None] * 3
    json.dumps(result.to_dict(), allow_nan=False)


def test_carbon_factors_that_may_decide_the_family():
    assert said(sizer.size(triangle("carbon")), "factors alone may decide the family of tie, rafters")
    assert not said(sizer.size(triangle("carbon", {"carbon": {"L": 0.7, "SHS": 2}})), "factors alone")


def test_reports(tmp_path):
    file = tmp_path / "a.json"
    file.write_text(json.dumps(triangle("cost", {"steel": 4e6, "section": 0, "currency": "<b>"})))
    done = run("size", file, "--report", "a.html", "--lang", "id", cwd=tmp_path)
    total = sizer.size(file)["cost"]["total"]
    assert f"<b> {total:,.0f} (illustrative;" in done.stdout and "is cheaper" in done.stdout
    page = (tmp_path / "a.html").read_text(encoding="utf-8")
    assert f"&lt;b&gt; {total:,.0f}".replace(",", "\u202f") in page
    assert "ilustratif" in page and "lebih murah" in page
    run("size", file, "--xlsx", "a.xlsx", cwd=tmp_path)
    book = load_workbook(tmp_path / "a.xlsx")
    summary = list(book["Summary"].values)
    assert dict(summary)["Cost (<b>)"] == pytest.approx(total)
    assert any("illustrative" in str(value) for _, value in summary)
    assert sum(row[1] for row in list(book["Cost and carbon"].values)[1:]) == pytest.approx(total)


def test_a_comparison_ranks_by_the_objective():
    tubes = triangle("cost", FREE | {"steel": {"SHS": 50, "*": 1000}})
    table = sizer.compare({"tubes": tubes, "angles": triangle("cost", DEAR_TUBES)})
    sized = table[table.design == "sized"].set_index("name")
    assert sized.mass["tubes"] < sized.mass["angles"] and table.cost.notna().all()
    assert table.attrs["findings"][0].startswith("angles is") and "cheaper" in table.attrs["findings"][0]
    assert "is proven" in table.attrs["findings"][0] and table.attrs["illustrative"] == ["carbon"]


def test_a_comparison_of_unlike_things():
    table = sizer.compare({"a": triangle("mass"), "b": triangle("cost")})
    assert list(table.cost.notna()) == [False, False, True, True]
    assert "ranked by mass" in table.attrs["findings"][-1]
    with pytest.raises(sizer.InputError, match="Rp and USD"):
        sizer.compare([triangle(), triangle(prices={"currency": "usd", "steel": 1})])


def test_a_sweep_of_a_price_goes_on(tmp_path):
    document, out = triangle("cost", FREE | {"steel": "p"}), tmp_path / "out.csv"
    document["parameters"]["p"] = 1
    with ThreadPoolExecutor(1) as pool:
        sizer.sweep(document, {"p": [2]}, out, executor=pool)
        table = sizer.sweep(document, {"p": [2, 5]}, out, executor=pool)
        assert list(table.cost / table.mass) == pytest.approx([2, 5])
        assert list(table.cost_lower_bound) == pytest.approx(list(table.cost))
        document["design"]["objective"] = "mass"
        with pytest.raises(sizer.InputError, match="have changed"):
            sizer.sweep(document, {"p": [2]}, out, executor=pool)


def test_a_sweep_names_and_draws_its_cheapest_point(tmp_path):
    document = triangle("cost", {"steel": "p"})
    document["parameters"]["p"] = 1
    (tmp_path / "a.json").write_text(json.dumps(document))
    options = "--vary", "p=20000,10000", "--jobs", 1, "--out", "a.csv", "--plot", "a.svg"
    printed = run("sweep", "a.json", *options, cwd=tmp_path).stdout
    assert "Cheapest: Rp" in printed and "at p=10000" in printed and "illustrative" in printed
    assert "Cost (Rp, illustrative)" in (tmp_path / "a.svg").read_text(encoding="utf-8")
