"""Force envelopes, and the structure as it deflects or buckles."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from sizer.arrays import Array
from sizer.evaluate.assessment import Assessment
from sizer.evaluate.structure.compiled import NIL
from sizer.report.amounts import Amounts
from sizer.report.drawing.canvas import Drawing, across, unit
from sizer.report.drawing.scene import Scene
from sizer.report.drawing.structure import draw_supports
from sizer.units import Quantity

_MOVEMENT = 26.0  # the largest, on the sheet
_ORDINATE = 34.0
_MOST_PEAKS = 60

# By the place of a member that bends: the shares of its length, and its movements [station, axis] from the
# line between its ends.
Bows = dict[int, tuple[Array, Array]]


def draw_axial(scene: Scene, assessment: Assessment, amounts: Amounts) -> Drawing | None:
    """The largest factored tension as a band on one side of each member, and compression on the other."""
    structure, response = assessment.structure, assessment.response
    hosts = structure.host[scene.members]
    counts = structure.strength & structure.applies[hosts]
    tension, compression = (
        np.where(counts, forces[hosts], 0.0).max(axis=1, initial=0.0)
        for forces in (response.axial_high, -response.axial_low)
    )
    largest = max(tension.max(initial=0.0), compression.max(initial=0.0))
    if not NIL < largest < np.inf:
        return None
    canvas, (start, end) = scene.canvas(), scene.segments.transpose(1, 0, 2)
    normal = (end - start)[:, ::-1] * [1, -1] / np.maximum(scene.lengths, 1e-9)[:, None]
    normal *= np.where(normal @ (1e-6, 1) > 0, -1, 1)[:, None]
    width = min(scene.usual_length / 8, 11 * scene.weight) / largest
    for style, forces in (("tension", -tension), ("compression", compression)):
        band = normal * (forces * width)[:, None]
        shapes = np.stack([start, end, end + band, start + band], axis=1)
        canvas.lines(shapes[np.abs(band).max(axis=1) > 0.1], style, closed=True)
    canvas.lines(scene.segments, "thin")
    draw_supports(canvas, scene)
    for place in scene.worth_a_label(np.maximum(tension, compression)):
        sides = (("+", tension[place]), ("−", compression[place]))
        texts = [sign + amounts.bare(force, "force", 3) for sign, force in sides if force > 1e-4 * largest]
        upper, lower = 7 + width * compression[place], -7 - width * tension[place]
        scene.label_member(canvas, place, " / ".join(texts) or "0", sorted((upper, lower), key=abs))
    return canvas.finish(scene.weight)


def draw_envelope(scene: Scene, beams: Mapping[str, Any], effect: str, amounts: Amounts) -> Drawing | None:
    """A moment is drawn on the side that it pulls. `effect` is a key of the beams' envelopes."""
    quantity: Quantity = "moment" if effect.startswith("moment") else "force"
    found = {
        place: (beams[member.name]["at"] / member.length, beams[member.name]["envelope"][effect])
        for place, member in enumerate(scene.records)
        if effect in beams.get(member.name, {}).get("envelope", ())
    }
    largest = max((np.abs([both["high"], both["low"]]).max() for _, both in found.values()), default=0.0)
    if not 1000 * NIL < largest < np.inf:
        return None
    canvas, peaks = scene.canvas(), []
    for place, (shares, both) in found.items():
        start, end = scene.segments[place]
        line = start + shares[:, None] * (end - start)
        ordinate = _side(scene, place, effect) * _ORDINATE * max(scene.weight, 0.4) / largest
        high, low = np.maximum(both["high"], 0), np.minimum(both["low"], 0)
        if np.abs([high, low]).max() > 0.004 * largest:
            above, below = line + np.outer(high, ordinate), line + np.outer(low, ordinate)
            canvas.line([*above, *below[::-1]], "diagram", closed=True)
        for values in (high, low):
            at = np.abs(values).argmax()
            peaks.append((values[at], line[at] + values[at] * ordinate, values[at] * ordinate))
    canvas.lines(scene.segments, "thin")
    draw_supports(canvas, scene)
    written: list[tuple[str, Array]] = []
    for value, point, side in sorted(peaks, key=lambda peak: -abs(peak[0]))[:_MOST_PEAKS]:
        text = amounts.bare(value, quantity, 3)
        repeated = any(text == other and np.linalg.norm(point - there) < 12 for other, there in written)
        if abs(value) > 0.03 * largest and not repeated:
            canvas.label_near(text, point, side)
            written.append((text, point))
    return canvas.finish(scene.weight)


def draw_moved(scene: Scene, moves: Array, bows: Bows) -> tuple[Drawing, float] | None:
    """The moved shape over the structure, and how much it is magnified. `moves` is [node, axis]."""
    largest = max(np.abs(each).max(initial=0.0) for each in (moves, *(bow for _, bow in bows.values())))
    if not 1e-9 < largest < np.inf:
        return None
    magnified = float(f"{_MOVEMENT / scene.scale / largest:.1g}")
    canvas, scale = scene.canvas("ghost"), magnified * scene.scale
    draw_supports(canvas, scene)
    segments = (scene.points + scale * _seen(scene, moves))[scene.ends]
    canvas.lines(np.delete(segments, list(bows), axis=0), "moved")
    for place, (shares, bow) in bows.items():
        start, end = segments[place]
        canvas.line(start + shares[:, None] * (end - start) + scale * _seen(scene, bow), "moved")
    return canvas.finish(scene.weight), magnified


def bows(scene: Scene, beams: Mapping[str, Any], factors: Mapping[str, float]) -> Bows:
    """For `draw_moved`: each beam's curve under the static loads of a combination."""
    found: Bows = {}
    for place, member in enumerate(scene.records):
        if beam := beams.get(member.name):
            bow = np.zeros((len(beam["at"]), 3))
            for effect, axis in zip(("deflection_x", "deflection_y"), scene.member_axes(place), strict=True):
                for case, effects in beam["cases"].items():
                    if effect in effects:
                        bow += factors.get(case, 0.0) * np.outer(effects[effect], axis)
            found[place] = beam["at"] / member.length, bow
    return found


def _seen(scene: Scene, moves: Array) -> Array:
    """In a plane model, what moves out of the plane is shown up and to the right."""
    aside = moves[:, scene.problem.dimension :].sum(axis=1)
    return scene.project(moves) + np.outer(aside, (0.7, -0.7))


def _side(scene: Scene, place: int, effect: str) -> Array:
    """Where a positive value is drawn. What acts towards the viewer is laid flat."""
    member = scene.records[place]
    turn = np.radians(scene.problem.groups[member.group].rotation + member.roll)
    x, y = scene.member_axes(place)
    along_y = effect in ("moment_x", "shear_y")
    axis = np.cos(turn) * y - np.sin(turn) * x if along_y else np.cos(turn) * x + np.sin(turn) * y
    side = scene.project(axis) * (-1 if effect.startswith("moment") else 1)
    start, end = scene.segments[place]
    return unit(side) if np.linalg.norm(side) > 0.2 else across(end - start)
