"""Nodes, members and supports."""

from typing import Any

import numpy as np

from sizer.arrays import Array
from sizer.inputs.import_sentences import Lost
from sizer.inputs.sap2000.frames import SapFrame, Stretch
from sizer.inputs.sap2000.groups import SapGroups
from sizer.inputs.sap2000.job import Job
from sizer.inputs.sap2000.lengths import overwritten_lengths
from sizer.inputs.sap2000.view import FREEDOMS, Projection

_RESTRAINTS = ("U1", "U2", "U3", "R1", "R2", "R3")


def active_freedoms(job: Job) -> list[bool]:
    rows = job.export.rows("ACTIVE DEGREES OF FREEDOM")
    return [not rows or rows[0].yes(freedom, True) for freedom in FREEDOMS]


class SapStructure:
    def __init__(self, job: Job, frames: dict[str, SapFrame], view: Projection, groups: SapGroups) -> None:
        self.job, self.view, self.groups = job, view, groups
        self.active = active_freedoms(job)
        self._releases = job.export.by("FRAME RELEASE ASSIGNMENTS 1 - GENERAL", "Frame")
        self._limits = job.export.by("FRAME TENSION AND COMPRESSION LIMITS", "Frame")
        self._lengths = overwritten_lengths(job, {label: one.length for label, one in frames.items()}, groups)
        self._restraints = job.export.by("JOINT RESTRAINT ASSIGNMENTS", "Joint")
        self._holding = {joint for frame in frames.values() for joint in frame.ends} | self._restraints.keys()
        self.members = {label: self._members(frame) for label, frame in frames.items()}
        pieces = [(p, self.members[label][p.name]) for label, frame in frames.items() for p in frame.pieces]
        reached = {joint for piece, _ in pieces for joint in piece.joints}
        self.reached = {label: self.view.vector(at) for label, at in job.joints.items() if label in reached}
        self.rigid = {joint for piece, keys in pieces if keys.get("beam") for joint in piece.joints}

    def nodes(self) -> dict[str, list[float]]:
        return {
            self.job.name("node", label): [self.job.shown(round(x, 9), "length") for x in at]
            for label, at in self.reached.items()
        }

    def supports(self) -> dict[str, Any]:
        job = self.job
        springs: dict[str, Array] = {}
        for row in self._restraints.values():
            job.joint(row)
        for row in job.export.rows("JOINT SPRING ASSIGNMENTS 1 - UNCOUPLED"):
            label = job.joint(row)
            stiffness = [row.number(f, "line_load" if f[0] == "U" else "moment", 0.0) for f in _RESTRAINTS]
            if row.word("CoordSys", "global") in ("global", "local") and min(stiffness) >= 0:
                springs[label] = springs.get(label, 0.0) + np.array(stiffness)
            else:
                job.leave_out(Lost.SPRINGS, label)
        found = {job.name("node", label): self._support(label, springs.get(label)) for label in self.reached}
        return {name: support for name, support in found.items() if support}

    def _support(self, label: str, springs: Array | None) -> Any:
        restraint, turns = self._restraints.get(label), label in self.rigid
        directions = {name: freedom for name, freedom in self.view.directions.items() if freedom < 3 or turns}
        held = [
            name
            for name, freedom in directions.items()
            if not self.active[freedom] or (restraint and restraint.yes(_RESTRAINTS[freedom]))
        ]
        sprung = {
            name: self.job.shown(springs[freedom], "line_load" if freedom < 3 else "moment")
            for name, freedom in directions.items()
            if springs is not None and springs[freedom] and name not in held
        }
        return {"held": held, "springs": sprung} if sprung else held

    def _members(self, frame: SapFrame) -> dict[str, dict[str, Any]]:
        roll = self.view.roll(frame) + (90 if self.groups.is_turned(frame.label) else 0)
        released = self._released(frame.label)
        bending = {"x", "y"} if not self.view.plane or roll % 90 else {"y"} if roll % 180 else {"x"}
        pinned = bending <= released[0] & released[1]
        tension_only = self._tension_only(frame.label)
        can_turn = any(self.active[freedom] for freedom in self.view.directions.values() if freedom >= 3)
        beam = can_turn and not tension_only and not (pinned and len(frame.pieces) == 1)
        if not beam and not pinned:
            self.job.leave_out(Lost.FIXITY_OF_TIES if tension_only else Lost.FIXITY, frame.label)
        elif not beam and not self.view.plane and can_turn and "z" not in released[0] | released[1]:
            self.job.leave_out(Lost.TORSION_IN_BARS, frame.label)
        members = {}
        for piece in frame.pieces:
            hinges = {
                end: sorted(axes & bending if self.view.plane else axes)
                for end, axes, outer in zip(("start", "end"), released, (0, -1), strict=True)
                if beam and piece is frame.pieces[outer]
            }
            keys = {
                "nodes": [self.job.name("node", joint) for joint in piece.joints],
                "group": self.groups.of(frame.label),
                "beam": beam,
                "releases": {end: axes for end, axes in hinges.items() if axes},
                "tension_only": tension_only,
                "roll": roll,
                "unjoined": frame.unjoined,
            }
            members[piece.name] = {k: v for k, v in keys.items() if v} | self._buckling(frame, piece)
        return members

    def _buckling(self, frame: SapFrame, piece: Stretch) -> dict[str, Any]:
        """A joint that only carries a load cuts a frame, but does not brace it."""
        overwritten = self._lengths.get(frame.label, {})
        held = [0.0, frame.length, *(p.end for p in frame.pieces if p.joints[1] in self._holding)]
        run = min(at for at in held if at >= piece.end) - max(at for at in held if at <= piece.start)
        if run == piece.end - piece.start:
            return overwritten
        length = self.job.shown(run, "length")
        lengths = dict.fromkeys("xyz", length) | overwritten.get("buckling_length", {})
        return {"unbraced_length": length} | overwritten | {"buckling_length": lengths}

    def _released(self, label: str) -> tuple[set[str], set[str]]:
        row = self._releases.get(label)
        if row is None:
            return set(), set()
        if any(row.yes(force + end) for force in ("P", "V2", "V3") for end in "IJ"):
            self.job.leave_out(Lost.RELEASES, label)
        if row.yes("PartialFix"):
            self.job.leave_out(Lost.PARTIAL_FIXITY, label)
        axes = dict(zip(("M3", "M2", "T"), "yxz" if self.groups.is_turned(label) else "xyz", strict=True))
        start, end = ({axis for force, axis in axes.items() if row.yes(force + end)} for end in "IJ")
        return start, end

    def _tension_only(self, label: str) -> bool:
        row = self._limits.get(label)
        if row is None:
            return False
        slack = row.yes("CompLimit") and row.number("Compression", "force", 0.0) == 0
        if row.yes("TensLimit") or (row.yes("CompLimit") and not slack):
            self.job.leave_out(Lost.FORCE_LIMITS, label)
        return slack
