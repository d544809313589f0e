"""The structure with its names and dimensions, and its members by ratio."""

from collections.abc import Mapping
from itertools import pairwise

import numpy as np

from sizer.arrays import Array
from sizer.evaluate.assessment import Assessment
from sizer.model import PASS_LIMIT, Support
from sizer.report.amounts import Amounts, ratio
from sizer.report.drawing.canvas import Canvas, Drawing, path, text_width, unit
from sizer.report.drawing.scene import Scene

# Each band's upper end. The style `band0` and so on tells them apart by width and dashes as well as colour.
BANDS = (0.5, 0.75, 0.9, PASS_LIMIT)
# For the legend.
BAND_KEYS = [Drawing(f'<svg viewBox="0 0 34 12"><path class="band{band}" d="M2 6H32"/>') for band in range(5)]
JOINT_KEY = Drawing(
    '<svg viewBox="0 0 34 14"><circle class="joint" cx="10" cy="7" r="4.5"/>'
    '<circle class="joint failed" cx="26" cy="7" r="6"/>'
)
_NAMES_APART = 32.0  # in a dense drawing


def draw_structure(scene: Scene, amounts: Amounts) -> Drawing:
    canvas = scene.canvas("bar")
    draw_supports(canvas, scene)
    # Most views along an axis hide nodes behind one another.
    if scene.labelled and scene.view in ("", "Plan" if scene.is_flat else "Oblique view"):
        _name_everything(canvas, scene)
    if scene.view != "Oblique view":
        _dimensions(canvas, scene, amounts)
    _axes(canvas, scene)
    return canvas.finish(scene.weight)


def draw_ratios(
    scene: Scene, assessment: Assessment, members: Mapping[str, str], joints: Mapping[str, str]
) -> Drawing:
    """`members` and `joints` give each name's link. Of members behind one another the worst is shown."""
    canvas = scene.canvas()
    draw_supports(canvas, scene)
    hosts = assessment.structure.host[scene.members]
    ratios = assessment.member_ratio[hosts]
    rising = np.argsort(ratios, kind="stable")
    segments = scene.segments.round(1).tolist()
    visible = {path(sorted(segments[place])): place for place in rising if scene.lengths[place] > 0.5}
    order = sorted(visible.items(), key=lambda each: ratios[each[1]])
    names = [assessment.structure.members[host].name for host in hosts]
    for outline, place in order:
        style = f"band{np.searchsorted(BANDS, ratios[place])}"
        canvas.trace(outline, style, members[names[place]], f"{names[place]}: {ratio(ratios[place])}")
    _joints(canvas, scene, assessment, joints)
    shown = np.array([place for _, place in order], dtype=int)
    for place in shown[scene.worth_a_label(ratios[shown])]:
        style, offsets = ("fails", (12, -12)) if ratios[place] > PASS_LIMIT else ("", (9, -9))
        scene.label_member(canvas, place, ratio(ratios[place]), offsets, style, members[names[place]])
    return canvas.finish(scene.weight)


def draw_supports(canvas: Canvas, scene: Scene) -> None:
    size = 9 * max(scene.weight, 0.4)
    for name, support in scene.problem.supports.items():
        if name in scene.place:
            _support(canvas, scene, scene.place[name], support, size)


def _support(canvas: Canvas, scene: Scene, place: int, support: Support, size: float) -> None:
    """A triangle for a pin, on a second line for a roller; a block if fixed; a zigzag for a spring."""
    point, axes = scene.points[place], "xyz"[: scene.problem.dimension]
    held = [axis for axis in axes if axis in support.held or axis in support.springs]
    clamped = any(len(direction) == 2 for direction in support.held) and len(held) == len(axes)
    down = np.array([0.0, 1.0])
    if held == ["x"] or (clamped and abs(scene.outward[place, 0]) > 2 * abs(scene.outward[place, 1])):
        down = np.array([np.sign(scene.outward[place, 0]) or -1.0, 0.0])
    frame = size * np.array([down[::-1], down])

    def draw(corners: list[tuple[float, float]], closed: bool = False) -> None:
        canvas.line(point + np.array(corners) @ frame, "support", closed)

    if clamped:
        draw([(-1, 0), (1, 0), (1, 0.7), (-1, 0.7)], closed=True)
    elif support.springs:
        draw([(0, 0), (0.5, 0.3), (-0.5, 0.7), (0.5, 1.1), (0, 1.3), (-0.8, 1.3), (0.8, 1.3)])
    else:
        draw([(0, 0), (0.7, 1.2), (-0.7, 1.2)], closed=True)
    if len(held) < len(axes):
        draw([(-0.9, 1.65), (0.9, 1.65)])
    if scene.labelled:
        canvas.reserve(point, point + 1.7 * size * down, 1.6 * size)


def _name_everything(canvas: Canvas, scene: Scene) -> None:
    for point in scene.points:
        canvas.circle(point, 2.2 * scene.weight, "node")
        canvas.reserve(point, point, 3)
    for place, member in enumerate(scene.records if scene.roomy else ()):
        scene.label_member(canvas, place, scene.short(member.name), [0], "member")
    for start, end in scene.segments if scene.roomy else ():
        canvas.reserve(start, end, 0.5)
    named = np.full((1, 2), np.inf)
    for name, place in scene.place.items():
        point = scene.points[place]
        if scene.roomy or np.linalg.norm(named - point, axis=1).min() > _NAMES_APART:
            canvas.label_near(scene.short(name), point, scene.outward[place], "name")
            named = np.vstack([named, point])


def _joints(canvas: Canvas, scene: Scene, assessment: Assessment, links: Mapping[str, str]) -> None:
    here = {name: joint for name, joint in assessment.at_nodes.items() if name in scene.place}
    for name, joint in sorted(here.items(), key=lambda each: each[1].ratio):
        size, style = (6, "joint failed") if joint.ratio > PASS_LIMIT else (4.5, "joint")
        point, radius = scene.points[scene.place[name]], size * scene.weight
        canvas.circle(point, radius, style, links[name], f"{name}: {ratio(joint.ratio)}")
        if scene.labelled:
            canvas.reserve(point, point, 2 * radius)


def _dimensions(canvas: Canvas, scene: Scene, amounts: Amounts) -> None:
    """Below and to the right: from node to node where the figures fit, and overall."""
    _, corner = canvas.bounds
    for axis in (0, 1):
        stations: Array = np.unique(scene.points[:, axis].round(6))
        chains = [stations[[0, -1]]] * (len(stations) > 1)
        if len(stations) > 2 and all(
            text_width(amounts.bare(step / scene.scale, "length")) + 3 < step for step in np.diff(stations)
        ):
            chains.insert(0, stations)
        along, out = np.eye(2)[axis], np.eye(2)[1 - axis]
        for level, chain in enumerate(chains):
            say = amounts if len(chain) == 2 else amounts.bare
            texts = [say((end - start) / scene.scale, "length") for start, end in pairwise(chain)]
            canvas.dimension([at * along + corner * out for at in chain], (12 + 19 * level) * out, texts)


def _axes(canvas: Canvas, scene: Scene) -> None:
    low, high = canvas.bounds
    origin = np.array([low[0] - 26, high[1] - 8])
    for name, direction in zip("xyz", scene.projection.T, strict=False):
        if direction.any():
            canvas.arrow(origin, origin + 16 * unit(direction), "axes", 4)
            canvas.write(name, origin + 22 * unit(direction), style="measure")
