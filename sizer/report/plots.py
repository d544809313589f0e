"""Plots of sweeps and comparisons, as SVG or PNG."""

import io
import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib import rc_context
from matplotlib.figure import Figure

from sizer.evaluate.result.measures import Measure
from sizer.evaluate.result.result import PASSING
from sizer.report.amounts import figure as digits
from sizer.report.console import plain
from sizer.report.studies import amount, design_name, heading, measure_in
from sizer.studies.grid import describe, label

_STYLE: Any = {
    "text.parse_math": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "sizer",
    "axes.axisbelow": True,
}
_STAR: Any = {
    "marker": "*",
    "markersize": 17,
    "color": "#d62728",
    "markeredgecolor": "white",
    "linestyle": "",
    "zorder": 5,
}
_MOST_BARS = 40
_MOST_PANELS = 12

Row = Mapping[str, Any]
Rows = Sequence[Row]


@rc_context(_STYLE)
def plot_sweep(rows: Rows, axes_titles: Mapping[str, str], goal: Measure, path: Path) -> bytes:
    """Curves over one number, maps over two, bars for categories. `axes_titles` has each parameter's."""
    values = {name: list(dict.fromkeys(row[name] for row in rows)) for name in axes_titles}
    varied = [name for name in values if len(values[name]) > 1] or list(values)[:1]
    numeric = [name for name in varied if not any(isinstance(value, str) for value in values[name])]
    numeric = sorted(numeric, key=lambda name: -len(values[name]))[:2]
    others = [name for name in varied if name not in numeric]
    series: dict[str, list[Row]] = {}
    for row in rows:
        series.setdefault(_text(describe({name: row[name] for name in others})), []).append(row)
    best = min(
        (row for row in rows if row[goal.key] is not None), key=lambda row: row[goal.key], default=None
    )
    title = "No point has a passing design"
    if best:
        where = describe({name: best[name] for name in varied})
        title = _text(f"{goal.best.capitalize()} (★): {amount(best[goal.key], goal)} at {where}")
    most = _MOST_PANELS if numeric else _MOST_BARS
    if len(series) > most:
        title += f"\nThe {most} {goal.best} of {len(series)} series"
        ranked = sorted(series, key=lambda name: min(row[goal.key] or np.inf for row in series[name]))
        series = {name: series[name] for name in ranked[:most]}
    if len(numeric) == 2:
        sheet = _maps(series, {name: axes_titles[name] for name in numeric}, goal, best)
    elif numeric:
        sheet = _curves(series, numeric[0], axes_titles[numeric[0]], goal, best)
    else:
        sheet = _bars(list(series), [each[0] for each in series.values()], goal, best)
    sheet.suptitle(title, fontsize=11)
    return _image(sheet, path)


@rc_context(_STYLE)
def plot_comparison(record: Mapping[str, Any], path: Path) -> bytes:
    designs, goal = record["designs"], measure_in(record)
    passing = [row for row in designs if row["status"] in PASSING]
    best = min(passing, key=lambda row: row[goal.key], default=None)
    return _image(_bars([_text(design_name(row)) for row in designs], designs, goal, best), path)


def _bars(names: list[str], rows: Rows, goal: Measure, best: Row | None) -> Figure:
    sheet = Figure(figsize=(8, 1.8 + 0.38 * len(rows)), layout="constrained")
    axes, places = sheet.subplots(), np.arange(len(rows))
    part = "member_mass" if goal.key == "mass" else goal.key
    whole, members = (np.nan_to_num(_column(rows, key)) for key in (goal.key, part))
    axes.barh(places, members, color="#4c78a8", label="members" if goal.key == "mass" else goal.key)
    if (whole > members).any():
        axes.barh(places, whole - members, left=members, color="#f2b566", label="plates and bolts")
    axes.plot(_column(rows, goal.bound), places, "k|", markersize=16, label="lower bound")
    for place, row in enumerate(rows):
        text = digits(row[goal.key], 5) + ("" if row["status"] in PASSING else f" {row['status']}")
        axes.annotate(text, (whole[place], place), (12, 0), textcoords="offset points", va="center")
        if row is best:
            axes.plot(whole[place], place, label=f"{goal.best} that passes", **_STAR)
    axes.set_yticks(places, names)
    axes.set(xlabel=_text(heading(goal)), xlim=(0, 1.25 * whole.max() or 1), ylim=(len(rows) - 0.4, -0.6))
    sheet.legend(loc="outside lower center", ncols=4, frameon=False)
    return sheet


def _curves(series: Mapping[str, Rows], name: str, title: str, goal: Measure, best: Row | None) -> Figure:
    sheet = Figure(figsize=(8, 5), layout="constrained")
    axes, lines = sheet.subplots(), []
    for number, rows in enumerate(series.values()):
        rows = sorted(rows, key=lambda row: row[name])
        x, totals = _column(rows, name), _column(rows, goal.key)
        lines += axes.plot(x, totals, marker="os^Dv<>"[number % 7], markersize=4 if len(rows) < 80 else 0)
        colour, none = lines[-1].get_color(), x[np.isnan(totals)]
        axes.fill_between(x, _column(rows, goal.bound), totals, color=colour, alpha=0.15, linewidth=0)
        axes.plot(none, 0 * none + 0.02, "x", color=colour, transform=axes.get_xaxis_transform())
    if best:
        axes.plot(best[name], best[goal.key], **_STAR)
    if len(series) > 1:
        axes.legend(lines, list(series))
    axes.set(xlabel=_text(title), ylabel=_text(heading(goal)))
    axes.set_title("Shaded: down to the lower bound. ×: no design.", fontsize=9)
    axes.grid(alpha=0.3)
    return sheet


def _maps(series: Mapping[str, Rows], titles: Mapping[str, str], goal: Measure, best: Row | None) -> Figure:
    """`titles` has those of the two parameters, x first."""
    across = min(len(series), 3)
    down = -(-len(series) // across)
    sheet = Figure(figsize=(max(4.2 * across + 1, 7), 3.8 * down + 0.8), layout="constrained")
    totals = np.concatenate([_column(rows, goal.key) for rows in series.values()])
    span = (np.nanmin(totals), np.nanmax(totals)) if best else (0, 1)
    for number, (title, rows) in enumerate(series.items(), start=1):
        axes = sheet.add_subplot(down, across, number, facecolor="#eeeeee")
        (x, column), (y, line) = (np.unique(_column(rows, name), return_inverse=True) for name in titles)
        cells = np.full((len(y), len(x)), np.nan)
        cells[line, column] = _column(rows, goal.key)
        mesh = axes.pcolormesh(x, y, cells, shading="nearest", vmin=span[0], vmax=span[1], cmap="viridis_r")
        axes.set_title(title)
        for axis, name, values in zip((axes.xaxis, axes.yaxis), titles, (x, y), strict=True):
            axis.set_label_text(_text(titles[name]))
            if len(values) <= 10:
                axis.set_ticks(values, [label(float(value)) for value in values])
        if best and any(row is best for row in rows):
            axes.plot(*(best[name] for name in titles), **_STAR)
    sheet.colorbar(mesh, ax=sheet.axes, label=_text(f"{heading(goal)}; grey: no design"))
    return sheet


def _column(rows: Rows, key: str) -> Any:
    return np.array([row[key] for row in rows], dtype=float)


def _text(text: str) -> str:
    return plain(text).plain


def _image(sheet: Figure, path: Path) -> bytes:
    image, kind = io.BytesIO(), path.suffix[1:].lower()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")
        sheet.savefig(image, format=kind, dpi=130, metadata={"Date": None} if kind == "svg" else None)
    return image.getvalue()
