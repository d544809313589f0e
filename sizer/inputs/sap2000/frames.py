"""Joints and frames in SAP2000's own axes, each frame cut at the joints that lie on it."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from math import cos, radians, sin

import numpy as np

from sizer.arrays import Array
from sizer.errors import InputError
from sizer.inputs.geometry import lying_on
from sizer.inputs.import_sentences import Lost
from sizer.inputs.sap2000.job import Job
from sizer.tables.text import quoted

MERGE_TOLERANCE = 1.0  # mm, within which a joint lies on a frame, or in a plane
_VERTICAL = 1e-3  # the sine under which SAP2000 takes a frame as vertical
_ON_JOINTS = ("JOINT LOADS", "JOINT RESTRAINT", "JOINT SPRING")


@dataclass(frozen=True)
class Stretch:
    """One member of the new file, and how far along its frame it starts and ends."""

    name: str
    joints: tuple[str, str]
    start: float
    end: float


@dataclass(frozen=True)
class SapFrame:
    label: str
    length: float
    axes: Array  # rows: the local axes 1, 2 and 3
    pieces: tuple[Stretch, ...]
    unjoined: bool = False  # it passes joints that lie on it

    @property
    def ends(self) -> tuple[str, str]:
        return self.pieces[0].joints[0], self.pieces[-1].joints[1]


def local_axes(along: Array, angle: float) -> Array:
    """Axis 2 points up, or along +X for a vertical frame, before it is turned about axis 1."""
    reference = np.array([1.0, 0, 0] if np.hypot(*along[:2]) < _VERTICAL else [0, 0, 1.0])
    second = reference - (reference @ along) * along
    second /= np.linalg.norm(second)
    second = cos(radians(angle)) * second + sin(radians(angle)) * np.cross(along, second)
    return np.array([along, second, np.cross(along, second)])


def read_frames(job: Job) -> dict[str, SapFrame]:
    export, joints = job.export, job.joints
    rows = export.by("CONNECTIVITY - FRAME", "Frame")
    if not rows or not joints:
        raise InputError(
            f"{export.filename}: it has no frames with their joints, and no frame forces. Export the tables "
            "Joint Coordinates and Connectivity - Frame, or Element Forces - Frames."
        )
    ends = {label: job.ends(row) for label, row in rows.items()}
    angles = export.by("FRAME LOCAL AXES ASSIGNMENTS 1 - TYPICAL", "Frame")
    meshes = export.by("FRAME AUTO MESH ASSIGNMENTS", "Frame")
    inner = _joints_on(job, ends)
    for label in rows:
        job.name("member", label)  # so that no piece takes a frame's name
    frames = {}
    for label, (first, last) in ends.items():
        run = joints[last] - joints[first]
        length = float(np.linalg.norm(run))
        if length < MERGE_TOLERANCE:
            raise rows[label].error("JointJ", f"frame {quoted(label)} has no length.")
        if rows[label].yes("IsCurved"):
            job.leave_out(Lost.CURVE, label)
        mesh = meshes.get(label)
        meshed = mesh is None or mesh.yes("AutoMesh", True)
        if mesh and meshed and mesh.yes("AtFrames"):
            job.leave_out(Lost.CROSSINGS, label)
        joined = mesh is None or (meshed and mesh.yes("AtJoints", True))
        between = inner.get(label, []) if joined else []
        pieces = tuple(_pieces(job, label, [(0.0, first), *between, (length, last)]))
        axes = local_axes(
            run / length, angles[label].number("Angle", default=0.0) if label in angles else 0.0
        )
        frames[label] = SapFrame(label, length, axes, pieces, label in inner and not joined)
    return frames


def _pieces(job: Job, label: str, stations: list[tuple[float, str]]) -> Iterator[Stretch]:
    for number, ((start, first), (end, last)) in enumerate(pairwise(stations), 1):
        name = job.name("member", f"{label}:{number}" if len(stations) > 2 else label)
        yield Stretch(name, (first, last), start, end)


def _joints_on(job: Job, ends: dict[str, tuple[str, str]]) -> dict[str, list[tuple[float, str]]]:
    """By frame: the joints between its ends that carry a frame, a load or a support."""
    rows = [row for words in _ON_JOINTS for row in job.export.starting(words)]
    used = {label for pair in ends.values() for label in pair} | {row.name("Joint") for row in rows}
    labels, frames = [label for label in job.joints if label in used], list(ends)
    points = np.array([job.joints[label] for label in labels])
    lines = np.array([[job.joints[joint] for joint in pair] for pair in ends.values()])
    found = lying_on(points, lines, np.full(len(lines), MERGE_TOLERANCE))
    return {frames[line]: sorted((at, labels[point]) for at, point in on) for line, on in found.items()}
