"""Load patterns, with their loads on joints and frames."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from sizer.arrays import Array
from sizer.inputs.import_sentences import Doubt, Lost
from sizer.inputs.sap2000.frames import MERGE_TOLERANCE, SapFrame
from sizer.inputs.sap2000.job import Job
from sizer.inputs.sap2000.records import SapRecord
from sizer.inputs.sap2000.structure import SapStructure
from sizer.inputs.sap2000.view import Projection
from sizer.tables.text import quoted
from sizer.units import Quantity

_GLOBAL = {"x": (1, 0, 0), "y": (0, 1, 0), "z": (0, 0, 1), "gravity": (0, 0, -1), "grav": (0, 0, -1)}


class SapLoads:
    """Read in SAP2000's axes first, since they decide whether a model that lies in a plane is plane."""

    def __init__(self, job: Job, frames: dict[str, SapFrame]) -> None:
        self.job, self.frames = job, frames
        patterns = job.export.by("LOAD PATTERN DEFINITIONS", "LoadPat")
        self.self_weights = {name: row.number("SelfWtMult", default=0.0) for name, row in patterns.items()}
        self.on_joints: dict[tuple[str, str], Array] = {}
        for row in job.export.rows("JOINT LOADS - FORCE"):
            self._read_joint_load(row, job.joint(row))
        rows = (*job.export.rows("FRAME LOADS - DISTRIBUTED"), *job.export.rows("FRAME LOADS - POINT"))
        self.on_frames = [(row, direction) for row in rows if (direction := self._direction(row)) is not None]
        if not patterns:
            job.doubts.append(Doubt.NO_PATTERNS)

    def leave(self, view: Projection) -> bool:
        """Whether any load acts out of this view's plane."""
        return any(view.loses(load[:3], load[3:]) for load in self.on_joints.values()) or any(
            view.loses(direction) for _, direction in self.on_frames
        )

    def tables(self, structure: SapStructure) -> dict[str, dict[str, Any]]:
        job, view = self.job, structure.view
        cases: dict[str, dict[str, Any]] = {pattern: {} for pattern in self.self_weights}
        for pattern, factor in self.self_weights.items():
            if factor > 0:
                cases[pattern]["self_weight"] = True if factor == 1 else factor
            elif factor < 0:
                job.leave_out(Lost.UPWARD_WEIGHT, pattern)
        for (pattern, joint), load in self.on_joints.items():
            if any(nodal := self._nodal(structure, f"{pattern} at joint {joint}", joint, load)):
                cases[pattern].setdefault("nodal", {})[job.name("node", joint)] = nodal
        for row, direction in self.on_frames:
            pattern, frame = self._pattern(row), self.frames[row.name("Frame")]
            if view.loses(direction):
                job.leave_out(Lost.OUT_OF_PLANE, f"{pattern} on frame {frame.label}")
            along = view.vector(direction)
            spans = self._point(row, frame, along) if row.has("Force") else self._spread(row, frame, along)
            cases[pattern].setdefault("span", []).extend(spans if along.any() else ())
        return {job.name("load", pattern): case for pattern, case in cases.items()}

    def _pattern(self, row: SapRecord) -> str:
        name = row.name("LoadCase" if row.has("LoadCase") else "LoadPat")
        self.self_weights.setdefault(name, 0.0)
        return name

    def _read_joint_load(self, row: SapRecord, joint: str) -> None:
        pattern = self._pattern(row)
        if row.word("CoordSys", "global") not in ("global", "local"):
            self.job.leave_out(Lost.OTHER_AXES, f"{pattern} at joint {joint}")
            return
        forces = [row.number(f"F{axis}", "force", 0.0) for axis in "123"]
        load = np.array(forces + [row.number(f"M{axis}", "moment", 0.0) for axis in "123"])
        self.on_joints[pattern, joint] = self.on_joints.get((pattern, joint), 0.0) + load

    def _direction(self, row: SapRecord) -> Array | None:
        """The load for each unit of its value, by the frame's own length. None if it is not carried over."""
        if (label := row.name("Frame")) not in self.frames:
            raise row.error("Frame", f"there is no frame {quoted(label)}. Export the whole model.")
        axes, place = self.frames[label].axes, f"{self._pattern(row)} on frame {label}"
        word = row.word("Dir")
        name, projected, _ = word.partition("proj")
        if row.word("Type", "force") != "force":
            self.job.leave_out(Lost.FRAME_MOMENTS, place)
        elif word in ("1", "2", "3"):
            return axes[int(word) - 1]
        elif name not in _GLOBAL:
            raise row.error("Dir", f"{quoted(row.text('Dir'))} is not a direction that is known.")
        elif row.word("CoordSys", "global") != "global" and not name.startswith("grav"):
            self.job.leave_out(Lost.OTHER_AXES, place)
        else:
            direction = np.array(_GLOBAL[name], dtype=float)
            return direction * (np.linalg.norm(np.cross(direction, axes[0])) if projected else 1.0)
        return None

    def _nodal(self, structure: SapStructure, place: str, joint: str, load: Array) -> list[float]:
        view = structure.view
        if joint not in structure.reached:
            self.job.leave_out(Lost.LOOSE_LOADS, place)
            return []
        if view.loses(load[:3], load[3:]):
            self.job.leave_out(Lost.OUT_OF_PLANE, place)
        forces, moments = self._shown(view.vector(load[:3]), "force"), view.moment(load[3:])
        if moments.any() and joint not in structure.rigid:
            self.job.leave_out(Lost.PIN_MOMENTS, place)
            return forces
        return forces + self._shown(moments, "moment") if moments.any() else forces

    def _shown(self, vector: Array, quantity: Quantity) -> list[float]:
        return [self.job.shown(value, quantity) for value in vector]

    def _point(self, row: SapRecord, frame: SapFrame, along: Array) -> Iterator[dict[str, Any]]:
        at = _distance(row, frame, "")
        piece = next(piece for piece in frame.pieces if at <= piece.end)
        force = self._shown(along * row.number("Force", "force"), "force")
        yield {"members": [piece.name], "force": force, "at": self.job.shown(at - piece.start, "length")}

    def _spread(self, row: SapRecord, frame: SapFrame, along: Array) -> Iterator[dict[str, Any]]:
        ends = sorted((_distance(row, frame, end), row.number(f"FOverL{end}", "line_load")) for end in "AB")
        distances, values = zip(*ends, strict=True)
        for piece in frame.pieces:
            start, end = max(piece.start, distances[0]), min(piece.end, distances[1])
            if end - start < 1e-6:
                continue
            first, last = (
                self._shown(along * np.interp(at, distances, values), "line_load") for at in (start, end)
            )
            span: dict[str, Any] = {"members": [piece.name], "load": first}
            if last != first:
                span["end_load"] = last
            if start > piece.start:
                span["start"] = self.job.shown(start - piece.start, "length")
            if end < piece.end:
                span["end"] = self.job.shown(end - piece.start, "length")
            yield span


def _distance(row: SapRecord, frame: SapFrame, end: str) -> float:
    relative = row.word("DistType", "reldist" if row.has(f"RelDist{end}") else "absdist") == "reldist"
    name = f"{'Rel' if relative else 'Abs'}Dist{end}"
    distance = row.number(name) * frame.length if relative else row.number(name, "length")
    if not 0 <= distance <= frame.length * 1.001 + MERGE_TOLERANCE:
        raise row.error(name, f"this lies beyond the ends of frame {quoted(frame.label)}.")
    return min(distance, frame.length)
