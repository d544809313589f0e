"""The double-layer grid and the lattice tower."""

from itertools import pairwise, product

from sizer.errors import InputError
from sizer.inputs.templates.keys import TemplateTable
from sizer.inputs.templates.layout import Patch, Skeleton

MOST_GRID_BARS = 100_000

_DOWN = (0.0, 0.0, -1.0)
_CORNERS = {"A": (-1, -1), "B": (1, -1), "C": (1, 1), "D": (-1, 1)}


def grid(keys: TemplateTable) -> Skeleton:
    """Square on square: a bottom node hangs under the middle of each module of the top layer."""
    keys.need_panels(2)
    span, depth, n = keys.length("span"), keys.length("depth"), keys.panels
    width = keys.width or span
    m = keys.panels_across or max(2, round(n * width / span))
    if m < 2:
        raise InputError("template.panels_across: a grid needs 2 or more.")
    if 8 * n * m > MOST_GRID_BARS:
        raise InputError(
            f"template: {n} × {m} panels make {8 * n * m:,} members, and the limit is {MOST_GRID_BARS:,}."
        )
    dx, dy = span / n, width / m
    layout = Skeleton(lambda point: (min(point[0], span - point[0]), min(point[1], width - point[1])))
    for role, letter, extra, offset, z in (("top", "T", 1, 0.0, depth), ("bottom", "B", 0, 0.5, 0.0)):
        rows = [
            layout.row(
                f"{letter}{i}_", {j: ((i + offset) * dx, (j + offset) * dy, z) for j in range(m + extra)}
            )
            for i in range(n + extra)
        ]
        for line in (*zip(*rows, strict=True), *rows):
            layout.chain(role, *line)
    roof, ceiling = [], []
    for i, j in product(range(n), range(m)):
        corners = tuple(f"T{i + a}_{j + b}" for a, b in product((0, 1), repeat=2))
        for corner in corners:
            layout.chain("diagonal", f"B{i}_{j}", corner)
        roof.append(Patch(corners, _DOWN, area=dx * dy))
        ceiling.append(Patch((f"B{i}_{j}",), _DOWN, area=dx * dy))
    layout.surfaces = {"roof": roof, "deck": roof, "top": roof, "bottom": ceiling}
    layout.supports = _grid_supports(keys.columns, n, m)
    return layout


def _grid_supports(columns: list[int] | None, n: int, m: int) -> dict[str, str | list[str]]:
    """The bearings slide, so that no thrust is counted on. Two of them keep the grid in its place."""
    if columns:
        held = [f"B{i}_{j}" for i in _spread(columns[0], n) for j in _spread(columns[-1], m)]
        pin, guide = "B0_0", f"B{n - 1}_0"
    else:
        held = [f"T{i}_{j}" for i in range(n + 1) for j in range(m + 1) if i in (0, n) or j in (0, m)]
        pin, guide = "T0_0", f"T{n}_0"
    return {node: "pin" if node == pin else ["y", "z"] if node == guide else ["z"] for node in held}


def _spread(columns: int, nodes: int) -> list[int]:
    """The nodes nearest to even spacing, alike from both ends."""
    if columns > nodes:
        raise InputError(f"template.columns: {columns} columns in a row need {columns} panels or more.")
    first = [round(k * (nodes - 1) / (columns - 1)) for k in range((columns + 1) // 2)]
    return first + [nodes - 1 - index for index in reversed(first[: columns // 2])]


def tower(keys: TemplateTable) -> Skeleton:
    """Four legs, with a cross in each face of each panel, and a ring and a plan diagonal at each level."""
    height, base, n = keys.length("height"), keys.length("width"), keys.panels
    top = keys.top_width or base
    halves = [(base + (top - base) * level / n) / 2 for level in range(n + 1)]
    layout = Skeleton(lambda point: (point[2],))
    for leg, (x, y) in _CORNERS.items():
        points = {level: (x * half, y * half, height * level / n) for level, half in enumerate(halves)}
        layout.chain("leg", *layout.row(leg, dict(points)))
        layout.supports[f"{leg}0"] = "pin"
    face = []
    for low, high in pairwise(range(n + 1)):
        for left, right in pairwise("ABCDA"):
            layout.chain("diagonal", f"{left}{low}", f"{right}{high}")
            layout.chain("diagonal", f"{right}{low}", f"{left}{high}")
        layout.chain("horizontal", *(f"{leg}{high}" for leg in "ABCDA"))
        layout.chain("plan", *(f"{leg}{high}" for leg in ("AC" if high % 2 else "BD")))
        nodes = tuple(f"{leg}{level}" for level in (low, high) for leg in _CORNERS)
        face.append(Patch(nodes, (1.0, 0.0, 0.0), height / n, (halves[low] + halves[high]) * height / n))
    platform = [Patch(tuple(f"{leg}{n}" for leg in _CORNERS), _DOWN, area=top**2)]
    layout.surfaces = {"face": face, "top": platform}
    return layout
