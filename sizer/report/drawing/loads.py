"""One load case on the structure: arrows for static loads, and a band along each vehicle's path."""

import numpy as np

from sizer.arrays import Array
from sizer.model import LoadCase, MovingLoad, SpanLoad
from sizer.report.amounts import Amounts
from sizer.report.drawing.canvas import Canvas, Drawing, across, unit
from sizer.report.drawing.scene import Scene
from sizer.report.drawing.structure import draw_supports

_ARROW = 30.0
_MOST_LABELS = 60

_Label = tuple[str, Array, Array]  # its text, its point, and the side to stand on


def acts_on(scene: Scene, case: LoadCase) -> bool:
    """Whether the case has anything to draw here."""
    return stands_on(scene, case) or any(load.path[0] in scene.place for load in case.moving)


def stands_on(scene: Scene, case: LoadCase) -> bool:
    """Whether it has static loads here."""
    members = {member.name for member in scene.records}
    at_nodes = any(node in scene.place and any(load) for node, load in case.nodal.items())
    return at_nodes or any(span.member in members for span in case.spans)


def draw_loads(scene: Scene, case: LoadCase, amounts: Amounts) -> Drawing:
    canvas = scene.canvas("ghost")
    draw_supports(canvas, scene)
    for load in case.moving:
        _traffic(canvas, scene, load)
    labels = _at_nodes(canvas, scene, case, amounts) + _on_members(canvas, scene, case, amounts)
    if len(labels) > _MOST_LABELS:
        # Each different load is still named once.
        labels = list({label[0]: label for label in labels}.values())[:_MOST_LABELS]
        canvas.crowded = True
    for text, point, side in labels:
        canvas.label_near(text, point, side, "force")
    return canvas.finish(scene.weight)


def _at_nodes(canvas: Canvas, scene: Scene, case: LoadCase, amounts: Amounts) -> list[_Label]:
    dimension, labels = scene.problem.dimension, []
    loads = {scene.place[node]: np.array(load) for node, load in case.nodal.items() if node in scene.place}
    largest = max((np.linalg.norm(load[:dimension]) for load in loads.values()), default=0.0)
    for place, load in loads.items():
        point, size = scene.points[place], float(np.linalg.norm(load[:dimension]))
        if size > 1e-9 * largest:
            arrow = _arrow(scene, load, size / largest)
            # The arrow keeps clear of the structure: it hangs from the node where it would come through it.
            hangs = unit(arrow) @ unit(scene.outward[place]) > 0.3 and scene.labelled
            tail = point if hangs else point - arrow
            canvas.arrow(tail, tail + arrow, "load", 6 * max(scene.weight, 0.5))
            far = point + arrow if hangs else tail
            labels.append((amounts.bare(size, "force"), far, far - point))
        if moment := float(np.linalg.norm(load[dimension:])):
            turn = np.radians(np.linspace(-30, 210, 13)) * (1 if load[-1] >= 0 else -1)
            arc = point + 13 * np.column_stack([np.cos(turn), -np.sin(turn)])
            canvas.line(arc, "turn")
            canvas.arrow(arc[-2], arc[-1], "load", 5)
            labels.append((amounts(moment, "moment"), point + np.array([10, -10]), np.array([1, -1])))
    return labels


def _on_members(canvas: Canvas, scene: Scene, case: LoadCase, amounts: Amounts) -> list[_Label]:
    places = {member.name: place for place, member in enumerate(scene.records)}
    spans = [span for span in case.spans if span.member in places]
    largest = max((max(_intensities(span)) for span in spans if span.end is not None), default=0.0)
    labels = []
    for span in spans:
        (start, end), length = scene.segments[places[span.member]], scene.problem.members[span.member].length
        first, sizes = start + (end - start) * span.start / length, _intensities(span)
        if not max(sizes):
            continue
        if span.end is None:
            arrow = _arrow(scene, np.array(span.force), 1.3)
            canvas.arrow(first - arrow, first, "load")
            labels.append((amounts.bare(sizes[0], "force"), first - arrow, -arrow))
            continue
        last = start + (end - start) * span.end / length
        count = int(np.clip(np.linalg.norm(last - first) / 14, 2, 30)) if scene.labelled else 2
        tips = np.linspace(first, last, count)
        forces = np.linspace(span.force, span.end_force or span.force, count)
        arrows = scene.project(forces) * (20 * scene.weight / largest)
        canvas.line(tips - arrows, "turn")
        for tip, arrow in zip(tips, arrows, strict=True):
            if np.linalg.norm(arrow) > 2:
                canvas.arrow(tip - arrow, tip, "load", 4 * scene.weight)
        text = " … ".join(dict.fromkeys(amounts.bare(size, "line_load") for size in sizes))
        middle = arrows.mean(axis=0)
        labels.append((f"{text} {amounts.unit['line_load']}", (first + last) / 2 - middle, -middle))
    return labels


def _traffic(canvas: Canvas, scene: Scene, load: MovingLoad) -> None:
    """A band along the path, and a pair of axles in the middle of it."""
    for nodes in (load.path, *(path for path, _ in load.beside)):
        if len(points := scene.points[[scene.place[node] for node in nodes if node in scene.place]]) < 2:
            continue
        canvas.line(points, "path")
        start, end = points[(len(points) - 1) // 2 :][:2]
        along, arrow = unit(end - start), _arrow(scene, np.array(load.direction), 0.8)
        lift = across(along) * 8 * (abs(unit(arrow) @ along) > 0.9)
        for step in (-1, 1):
            wheel = (start + end) / 2 + lift + step * along * (16 if lift.any() else 7)
            canvas.arrow(wheel - arrow, wheel, "vehicle")


def _arrow(scene: Scene, force: Array, share: float) -> Array:
    return unit(scene.project(force)) * _ARROW * max(scene.weight, 0.35) * (0.45 + 0.55 * share)


def _intensities(span: SpanLoad) -> tuple[float, float]:
    return float(np.linalg.norm(span.force)), float(np.linalg.norm(span.end_force or span.force))
