"""The drawings that a report shows, each with its caption."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from sizer.arrays import Array
from sizer.connections.report import JointReport
from sizer.evaluate.assessment import Assessment
from sizer.model import LoadCase
from sizer.report.amounts import Amounts, number
from sizer.report.calculation.contents import Contents
from sizer.report.drawing import diagrams, loads, section, structure
from sizer.report.drawing.canvas import Drawing
from sizer.report.drawing.joint import draw_joint
from sizer.report.drawing.scene import Scene, scenes
from sizer.report.languages.patterns import PatternLanguage as Language
from sizer.sections import Section

_MOST_LOAD_DRAWINGS = 24
_LINES_FOR_LOADS = 30_000  # members, over all the drawings of loads
_MOST_SHAPES = 3
_TAKES_PART = 0.02  # of a mode's largest movement
_MOST_VIEWS = 12  # of one joint
_SMALLER = 0.42  # so that two fit side by side
_EFFECTS = {
    "moment_x": "Moment about x ({0}), on the side in tension.",
    "moment_y": "Moment about y ({0}), on the side in tension.",
    "shear_y": "Shear along y ({0}).",
    "shear_x": "Shear along x ({0}).",
}


@dataclass(frozen=True)
class Figure:
    drawing: Drawing
    title: str
    caption: str = ""


class Figures:
    def __init__(self, found: Assessment, contents: Contents, amounts: Amounts, language: Language) -> None:
        self._found, self._contents, self._amounts, self._language = found, contents, amounts, language
        self._problem, self._say = found.structure.problem, language.label
        self._views = scenes(self._problem) if self._problem.nodes and self._problem.members else []
        self._scenes = self._views[:1] if self._problem.dimension == 3 else self._views
        self._beams: Mapping[str, Any] = found.response.extras.get("beams", {})
        loaded = [
            (scene, case)
            for scene in self._scenes
            for case in self._problem.loads.values()
            if loads.acts_on(scene, case)
        ]
        most = min(_MOST_LOAD_DRAWINGS, max(_LINES_FOR_LOADS // max(len(self._problem.members), 1), 1))
        self._loaded, self.undrawn_loads = loaded[:most], len(loaded[most:])

    def ratios(self) -> Iterator[Figure]:
        links = self._contents.members.links, self._contents.joints.links
        for scene in self._views:
            yield self._figure(scene, structure.draw_ratios(scene, self._found, *links))

    def structure(self) -> Iterator[Figure]:
        for scene in self._views:
            yield self._figure(scene, structure.draw_structure(scene, self._amounts))

    def loads(self) -> Iterator[Figure]:
        for scene, case in self._loaded:
            drawing = loads.draw_loads(_side_by_side(scene), case, self._amounts)
            yield self._figure(scene, drawing, self._describe(scene, case), case.name)

    def forces(self) -> Iterator[Figure]:
        unit = self._amounts.unit
        for scene in self._clearest("Plan"):
            if drawing := diagrams.draw_axial(scene, self._found, self._amounts):
                caption = self._say(
                    "Axial force ({0}): tension + and pale, compression − and dark.", unit["force"]
                )
                if any(member.same_as for member in scene.records):
                    caption += " " + self._say("A member that other parts share shows the sum of them all.")
                yield self._figure(scene, drawing, caption)
        for scene in self._scenes:
            for effect, caption in _EFFECTS.items():
                if drawing := diagrams.draw_envelope(scene, self._beams, effect, self._amounts):
                    label = unit["moment" if effect.startswith("moment") else "force"]
                    yield self._figure(scene, drawing, self._say(caption, label))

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
                place, axis = np.unravel_index(np.abs(moved).argmax(), moved.shape)
                largest = self._amounts(moved[place, axis], "length"), "xyz"[axis], list(scene.place)[place]
                words = [self._say("Magnified {0} times.", number(shape[1]))]
                words += [self._say("Largest at a node: {0} along {1}, at {2}.", *largest)] * bool(
                    moved.any()
                )
                if any(self._problem.loads[case].moving for case in combination.factors):
                    words.append(self._say("Each node is at its own worst position of the vehicles."))
                if bows:
                    words.append(
                        self._say("The curve between nodes is that of the static loads, in first order.")
                    )
                yield self._figure(scene, shape[0], " ".join(words), combination.name)

    def buckling(self) -> Iterator[Figure]:
        """The lowest mode, in each part that takes part in it."""
        found = self._found.response.extras.get("buckling", {})
        for scene in self._scenes if found.get("modes") else ():
            mode, curves = found["modes"][0], found["bows"]
            moves = np.array([mode["shape"][node] for node in scene.place])
            bows = {
                place: curves[each.name] for place, each in enumerate(scene.records) if each.name in curves
            }
            largest = np.array(
                [
                    np.abs(each).max(axis=0)[: moves.shape[1]]
                    for each in (moves, *(b for _, b in bows.values()))
                ]
            ).max(axis=0)
            if largest.max() < _TAKES_PART or not (shape := diagrams.draw_moved(scene, moves, bows)):
                continue
            where = self._language.phrase(mode["description"])
            words = [self._say("Buckling factor {0}: {1}.", number(mode["factor"]), where)]
            if largest[self._problem.dimension :].sum() > _TAKES_PART:
                words.append(self._say("Movement out of the plane is drawn at 45°."))
            yield self._figure(scene, shape[0], " ".join(words), found["combination"])

    def section(self, chosen: Section) -> Drawing | None:
        return section.draw_section(chosen, self._amounts)

    def joint(self, joint: JointReport) -> Iterator[Figure]:
        views = joint.views[:_MOST_VIEWS]
        drawings = draw_joint(views, self._amounts, joint.figures.get("plate_length"))
        for view, drawing in zip(views, drawings, strict=True):
            named = view.title in self._problem.members or view.title in self._problem.nodes
            yield Figure(drawing, view.title if named else self._language.phrase(view.title))

    def _clearest(self, view: str) -> list[Scene]:
        """The usual scenes; but this view of a dense, flat space structure."""
        if self._scenes and self._scenes[0].is_flat and not self._scenes[0].roomy:
            return [scene for scene in self._views if scene.view == view]
        return self._scenes

    def _deflected(self, scene: Scene, largest: Array) -> list[int]:
        """The combinations that govern a deflection limit; else the service one that moves most, or any."""
        structure = self._found.structure
        here = [
            check for check in self._found.limits if not scene.part or f" {scene.part}/" in check.position
        ]
        checks = sorted(here, key=lambda check: -check.ratio)
        names = list(dict.fromkeys(check.combination for check in checks if check.name == "deflection"))
        columns = {combination.name: column for column, combination in enumerate(structure.combinations)}
        if names or not columns:
            return [columns[name] for name in names[:_MOST_SHAPES]]
        service = structure.in_state("service", "all")
        return [int(np.argmax(np.where(service | ~service.any(), largest, -1)))]

    def _describe(self, scene: Scene, case: LoadCase) -> str:
        words = []
        if loads.stands_on(scene, case):
            words.append(self._say("Forces in {0}.", self._amounts.unit["force"]))
        if case.self_weight:
            words.append(self._say("Also own weight × {0}.", number(case.self_weight)))
        for load in case.moving:
            if load.path[0] in scene.place:
                figures = (
                    load.vehicle.name,
                    load.path[0],
                    load.path[-1],
                    number(load.share),
                    number(load.impact),
                )
                words.append(
                    self._say("{0} runs along the band from {1} to {2}; share {3}, impact {4}.", *figures)
                )
        return " ".join(words)

    def _figure(self, scene: Scene, drawing: Drawing, caption: str = "", title: str = "") -> Figure:
        titles = scene.part, title, self._say(scene.view)
        if drawing.crowded or (not scene.roomy and not title):
            caption = f"{caption} {self._say('Labels without room are left out.')}".strip()
        return Figure(drawing, " · ".join(filter(None, titles)), caption)


def _side_by_side(scene: Scene) -> Scene:
    """At half the page's width, where the structure is still clear."""
    wide, high = scene.size
    return scene.smaller(_SMALLER) if scene.roomy and scene.usual_length > 70 and wide < 3 * high else scene
