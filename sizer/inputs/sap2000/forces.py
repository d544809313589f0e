"""Members with given forces, from the table Element Forces - Frames."""

from collections import defaultdict
from typing import Any

import numpy as np

from sizer.errors import InputError, some
from sizer.inputs import limits
from sizer.inputs.document import Document
from sizer.inputs.import_sentences import Doubt, Lost
from sizer.inputs.sap2000.groups import SapGroups
from sizer.inputs.sap2000.job import Job
from sizer.inputs.sap2000.lengths import overwritten_lengths
from sizer.inputs.sap2000.records import FORCE_TABLE, SapRecord
from sizer.tables.text import quoted
from sizer.units import Quantity

_NIL: dict[Quantity, float] = {"force": 0.01, "moment": 10.0}  # round-off, in N and N·mm
_MODES = ("linmodal", "linbuckling")


def read_given_forces(job: Job) -> tuple[SapGroups, Document]:
    """The groups, and the table of members."""
    frames = _force_rows(job)
    limits.within(len(frames), limits.MEMBERS, "frames", job.export.filename)
    groups = SapGroups(job, frames)
    lengths = _frame_lengths(job, frames)
    overwritten = overwritten_lengths(job, lengths, groups)
    members = {}
    for label, rows in frames.items():
        if groups.of(label) in groups.not_steel:
            job.leave_out(Lost.OTHER_FRAMES, label)
            continue
        members[job.name("member", label)] = {
            "group": groups.of(label),
            "length": job.shown(lengths[label], "length"),
            **overwritten.get(label, {}),
            "forces": _forces(job, label, rows, groups.is_turned(label)),
        }
    for name in groups.not_steel:
        groups.materials.pop(groups.tables.pop(name)["material"], None)
    job.notes.append("A member buckles over its frame's length, unless it is given a `buckling_length`.")
    return groups, {"members": members}


def _force_rows(job: Job) -> dict[str, list[SapRecord]]:
    """By frame: the rows of combinations, or of the load cases where no combination was exported."""
    rows = [row for row in job.export.rows(FORCE_TABLE) if row.word("CaseType", "") not in _MODES]
    if not rows:
        raise InputError(f"{job.export.filename}: it has no forces of loads. Export Element Forces - Frames.")
    combined = [row for row in rows if row.word("CaseType", "") == "combination"]
    cases = dict.fromkeys(_case(row) for row in rows if row.word("CaseType", "") != "combination")
    if not combined:
        job.doubts.append(Doubt.UNFACTORED.about(cases))
    elif cases:
        job.notes.append(f"Only combinations are taken, and not these load cases: {some(cases)}.")
    frames: dict[str, list[SapRecord]] = defaultdict(list)
    for row in combined or rows:
        frames[row.name("Frame")].append(row)
    others = (*rows, *job.export.rows("CONNECTIVITY - FRAME"))
    for label in (row.name("Frame") for row in others if row.name("Frame") not in frames):
        job.leave_out(Lost.FORCELESS_FRAMES, label)
    job.doubts.append(Doubt.GIVEN_FORCES)
    return frames


def _frame_lengths(job: Job, frames: dict[str, list[SapRecord]]) -> dict[str, float]:
    connected, joints = job.export.by("CONNECTIVITY - FRAME", "Frame"), job.joints
    lengths, guessed = {}, []
    for label, rows in frames.items():
        row = connected.get(label)
        if row and row.has("Length"):
            lengths[label] = row.number("Length", "length")
        elif row and joints:
            start, end = (joints[joint] for joint in job.ends(row))
            lengths[label] = float(np.linalg.norm(end - start))
        else:
            lengths[label] = max(row.number("Station", "length") for row in rows)
            guessed.append(label)
        if lengths[label] <= 0:
            raise rows[0].error(
                "Station", f"frame {quoted(label)} has no length. Export Connectivity - Frame too."
            )
    if guessed:
        job.doubts.append(Doubt.LAST_STATIONS.about(guessed))
    return lengths


def _forces(job: Job, label: str, rows: list[SapRecord], turned: bool) -> list[dict[str, Any]]:
    """For each combination, the extremes over all stations and steps, taken as acting together."""
    cases: dict[str, list[SapRecord]] = defaultdict(list)
    for row in rows:
        cases[_case(row)].append(row)
    major, minor, shear, other_shear = ("M2", "M3", "V3", "V2") if turned else ("M3", "M2", "V2", "V3")
    if _largest(rows, "T", "moment"):
        job.leave_out(Lost.TORSION, label)
    if _largest(rows, other_shear, "force"):
        job.leave_out(Lost.FLANGE_SHEAR, label)
    tables = []
    for name, case in cases.items():
        axial = [row.number("P", "force") for row in case]
        # A response spectrum gives magnitudes alone, as Max rows without Min rows.
        if {row.word("StepType", "") for row in case} == {"max"}:
            axial += [-force for force in axial]
        forces = {
            "tension": job.shown(max(axial) * (max(axial) > _NIL["force"]), "force"),
            "compression": job.shown(-min(axial) * (min(axial) < -_NIL["force"]), "force"),
            "moment_x": job.shown(_largest(case, major, "moment"), "moment"),
            "moment_y": job.shown(_largest(case, minor, "moment"), "moment"),
            "shear": job.shown(_largest(case, shear, "force"), "force"),
        }
        tables.append({"combination": job.name("combination", name)} | {k: v for k, v in forces.items() if v})
    return tables


def _case(row: SapRecord) -> str:
    return row.name("OutputCase") if row.has("OutputCase") else "given"


def _largest(rows: list[SapRecord], field: str, quantity: Quantity) -> float:
    largest = max(abs(row.number(field, quantity, 0.0)) for row in rows)
    return largest if largest > _NIL[quantity] else 0.0
