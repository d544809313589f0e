"""The drawings that a report shows, each with its caption."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import product
from typing import Any

import numpy as np

from sizer.arrays import Array
from sizer.connections.report import JointReport
from sizer.evaluate.assessment import Assessment
from sizer.messages import Message, joined
from sizer.model import LoadCase
from sizer.report.amounts import Amounts, number
from sizer.report.calculation.blocks import Figure, Paragraph
from sizer.report.calculation.contents import Contents
from sizer.report.calculation.text import FAIL, Marked, Text, separated
from sizer.report.drawing import diagrams, loads, structure
from sizer.report.drawing.canvas import Drawing
from sizer.report.drawing.joint import draw_joint
from sizer.report.drawing.scene import Scene, scenes

_MOST_LOAD_DRAWINGS = 24
_LINES_FOR_LOADS = 30_000  # members, over all the drawings of loads
_MOST_SHAPES = 3
_TAKES_PART = 0.02  # of a mode's largest movement
_MOST_VIEWS = 12  # of one joint
_SMALLER = 0.42  # so that two fit side by side
_STATIC_CURVE = Message("The curve between nodes is that of the static loads, in first order.")


class Figures:
    def __init__(self, found: Assessment, contents: Contents, amounts: Amounts) -> None:
        self._found, self._contents, self._amounts = found, contents, amounts
        self._problem = found.structure.problem
        self._views = scenes(self._problem) if self._problem.nodes and self._problem.members else []
        self._scenes = self._views[:1] if self._problem.dimension == 3 else self._views
        self._beams: Mapping[str, Any] = found.response.extras.get("beams", {})
        pairs = product(self._scenes, self._problem.loads.values())
        loaded = [(scene, case) for scene, case in pairs if loads.acts_on(scene, case)]
        most = min(_MOST_LOAD_DRAWINGS, max(_LINES_FOR_LOADS // max(len(self._problem.members), 1), 1))
        self._loaded, self.undrawn_loads = loaded[:most], len(loaded[most:])

    def ratios(self) -> Iterator[Figure]:
        links = self._contents.members.links, self._contents.joints.links
        for scene in self._views:
            yield _figure(scene, structure.draw_ratios(scene, self._found, *links))

    def legend(self) -> Paragraph:
        bands: list[Text] = [*(f"≤ {number(band)}" for band in structure.BANDS), ["> 1 ", FAIL]]
        keys = [Marked("sample", [*both]) for both in zip(structure.BAND_KEYS, bands, strict=True)]
        if self._found.at_nodes:
            keys.append(Marked("sample", [structure.JOINT_KEY, Message("joint: passes, fails")]))
        click = Marked("screen", Message("Click a member or joint for its calculation."))
        return Paragraph(separated([Marked("strong", Message("Ratio")), *keys, click], " "), "legend note")

    def structure(self) -> Iterator[Figure]:
        for scene in self._views:
            yield _figure(scene, structure.draw_structure(scene, self._amounts))

    def loads(self) -> Iterator[Figure]:
        for scene, case in self._loaded:
            drawing = loads.draw_loads(_side_by_side(scene), case, self._amounts)
            yield _figure(scene, drawing, self._describe(scene, case), case.name)

    def forces(self) -> Iterator[Figure]:
        force, moment = self._amounts.unit["force"], self._amounts.unit["moment"]
        axial = Message("Axial force ({unit}): tension + and pale, compression − and dark.", unit=force)
        summed = Message("A member that other parts share shows the sum of them all.")
        effects = {
            "moment_x": Message("Moment about x ({unit}), on the side in tension.", unit=moment),
            "moment_y": Message("Moment about y ({unit}), on the side in tension.", unit=moment),
            "shear_y": Message("Shear along y ({unit}).", unit=force),
            "shear_x": Message("Shear along x ({unit}).", unit=force),
        }
        for scene in self._clearest("Plan"):
            if drawing := diagrams.draw_axial(scene, self._found, self._amounts):
                shared = any(member.same_as for member in scene.records)
                yield _figure(scene, drawing, [axial, summed] if shared else [axial])
        for scene in self._scenes:
            for effect, caption in effects.items():
                if drawing := diagrams.draw_envelope(scene, self._beams, effect, self._amounts):
                    yield _figure(scene, drawing, [caption])

    def deflections(self) -> Iterator[Figure]:
        response, combinations = self._found.response, self._found.structure.combinations
        for scene in self._clearest("Elevation"):
            high, low = response.displacement_high[scene.nodes], response.displacement_low[scene.nodes]
            moves = np.where(high >= -low, high, low)
            for column in self._deflected(scene, np.abs(moves).max(axis=(0, 1), initial=0.0)):
                combination, moved = combinations[column], moves[:, :, column]
                bows = diagrams.bows(scene, self._beams, combination.factors)
                if not (shape := diagrams.draw_moved(scene, moved, bows)):
                    continue
                words = [Message("Magnified {times} times.", times=number(shape[1]))]
                if moved.any():
                    words.append(self._largest_move(scene, moved))
                if any(self._problem.loads[case].moving for case in combination.factors):
                    words.append(Message("Each node is at its own worst position of the vehicles."))
                if bows:
                    words.append(_STATIC_CURVE)
                yield _figure(scene, shape[0], words, combination.name)

    def buckling(self) -> Iterator[Figure]:
        """The lowest mode, in each part that takes part in it."""
        found = self._found.response.extras.get("buckling", {})
        for scene in self._scenes if found.get("modes") else ():
            mode, curves = found["modes"][0], found["bows"]
            moves = np.array([mode["shape"][node] for node in scene.place])
            bows = {row: curves[each.name] for row, each in enumerate(scene.records) if each.name in curves}
            everywhere = np.vstack([moves, *(bow[:, : moves.shape[1]] for _, bow in bows.values())])
            largest = np.abs(everywhere).max(axis=0)
            if largest.max() < _TAKES_PART or not (shape := diagrams.draw_moved(scene, moves, bows)):
                continue
            factor, where = number(mode["factor"]), mode["description"]
            words = [Message("Buckling factor {factor}: {where}.", factor=factor, where=where)]
            if largest[self._problem.dimension :].sum() > _TAKES_PART:
                words.append(Message("Movement out of the plane is drawn at 45°."))
            yield _figure(scene, shape[0], words, found["combination"])

    def joint(self, joint: JointReport) -> Iterator[Figure]:
        views = joint.views[:_MOST_VIEWS]
        drawings = draw_joint(views, self._amounts, joint.figures.get("plate_length"))
        return (Figure(drawing, view.title) for view, drawing in zip(views, drawings, strict=True))

    def _clearest(self, view: str) -> list[Scene]:
        """The usual scenes; but this view of a dense, flat space structure."""
        if self._scenes and self._scenes[0].is_flat and not self._scenes[0].roomy:
            return [scene for scene in self._views if scene.view == view]
        return self._scenes

    def _deflected(self, scene: Scene, largest: Array) -> list[int]:
        """The combinations that govern a deflection limit; else the service one that moves most, or any."""
        structure, limits = self._found.structure, self._found.limits
        here = [check for check in limits if not scene.part or f" {scene.part}/" in check.position]
        checks = sorted(here, key=lambda check: -check.ratio)
        names = list(dict.fromkeys(check.combination for check in checks if check.name == "deflection"))
        columns = {combination.name: column for column, combination in enumerate(structure.combinations)}
        if names or not columns:
            return [columns[name] for name in names[:_MOST_SHAPES]]
        service = structure.in_state("service", "all")
        return [int(np.argmax(np.where(service | ~service.any(), largest, -1)))]

    def _largest_move(self, scene: Scene, moves: Array) -> Message:
        place, way = np.unravel_index(np.abs(moves).argmax(), moves.shape)
        size, axis, node = self._amounts(moves[place, way], "length"), "xyz"[way], list(scene.place)[place]
        return Message("Largest at a node: {size} along {axis}, at {node}.", size=size, axis=axis, node=node)

    def _describe(self, scene: Scene, case: LoadCase) -> Iterator[str]:
        if loads.stands_on(scene, case):
            yield Message("Forces in {unit}.", unit=self._amounts.unit["force"])
        if case.self_weight:
            yield Message("Also own weight × {factor}.", factor=number(case.self_weight))
        for load in case.moving:
            if load.path[0] in scene.place:
                yield Message(
                    "{vehicle} runs along the band from {start} to {end}; share {share}, impact {impact}.",
                    vehicle=load.vehicle.name,
                    start=load.path[0],
                    end=load.path[-1],
                    share=number(load.share),
                    impact=number(load.impact),
                )


def _figure(scene: Scene, drawing: Drawing, caption: Iterable[str] = (), title: str = "") -> Figure:
    if drawing.crowded or (not scene.roomy and not title):
        caption = [*caption, Message("Labels without room are left out.")]
    return Figure(drawing, joined(filter(None, [scene.part, title, scene.view]), " · "), joined(caption, " "))


def _side_by_side(scene: Scene) -> Scene:
    """At half the page's width, where the structure is still clear."""
    wide, high = scene.size
    return scene.smaller(_SMALLER) if scene.roomy and scene.usual_length > 70 and wide < 3 * high else scene
