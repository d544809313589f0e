"""From an export to the text of a problem file."""

from dataclasses import asdict
from pathlib import Path
from textwrap import wrap
from typing import Any

import numpy as np

from sizer.errors import InputError, some
from sizer.inputs import limits, load
from sizer.inputs.document import Document
from sizer.inputs.import_sentences import Doubt
from sizer.inputs.sap2000.combinations import read_combinations
from sizer.inputs.sap2000.forces import read_given_forces
from sizer.inputs.sap2000.frames import MERGE_TOLERANCE, SapFrame, read_frames
from sizer.inputs.sap2000.groups import SapGroups
from sizer.inputs.sap2000.job import Job
from sizer.inputs.sap2000.loads import SapLoads
from sizer.inputs.sap2000.omissions import list_omissions
from sizer.inputs.sap2000.records import FORCE_TABLE, read_export
from sizer.inputs.sap2000.structure import SapStructure, active_freedoms
from sizer.inputs.sap2000.view import PLANES, SPACE, Projection
from sizer.inputs.toml_text import dumps
from sizer.tables import read_bytes
from sizer.tables.columns import key
from sizer.tables.text import printable

_CODES = {"aisc36016": "aisc360-16", "aisc36010": "aisc360-10"}
_MODEL_TABLES = (
    "JOINT COORDINATES",
    "CONNECTIVITY - FRAME",
    "JOINT RESTRAINT ASSIGNMENTS",
    "LOAD PATTERN DEFINITIONS",
)
_COMMENT_WIDTH = 108
_NOMINAL_STRENGTH = 240.0  # MPa; a material needs one, though nothing of it is checked


def import_model(path: str | Path, *, forces: bool = False) -> tuple[str, list[str]]:
    """The text of a problem file, and sentences on what was assumed or not carried over.

    With `forces`, or where the export has frame forces but no whole model, members get given forces.
    """
    job = Job(read_export(read_bytes(path), str(path)))
    export = job.export
    if not export.whole:
        job.doubts.append(Doubt.CUT_SHORT)
    is_given = forces or (export.rows(FORCE_TABLE) and not all(map(export.rows, _MODEL_TABLES)))
    groups, body = read_given_forces(job) if is_given else _model(job)
    design = _design(job)
    if any("candidates" in table for table in groups.tables.values()):
        job.notes.append(
            "Groups without an auto-select list are offered their section's family: edit `candidates`."
        )
    document = {
        "format": 1,
        "title": printable(Path(path).stem),
        "not_checked": job.not_checked,
        "units": asdict(job.units),
        "design": design,
        "materials": groups.materials,
        "catalogs": {"sap2000": {"sections": groups.own_sections}} if groups.own_sections else {},
        "groups": groups.tables,
        **body,
    }
    document = {name: value for name, value in document.items() if value}
    job.notes += export.notes
    try:
        load(document)
    except InputError as error:
        job.notes.append(f"Mend this before a check: {error}")
    notes = (printable(note) for note in (f"Imported from {Path(path).name}.", *job.notes))
    comments = "".join(
        f"# {line}\n" for note in notes for line in wrap(note, _COMMENT_WIDTH, subsequent_indent="  ")
    )
    return comments + dumps(document), [printable(note) for note in (*job.not_checked, *job.notes)]


def _design(job: Job) -> dict[str, str]:
    control = job.export.tables.get("PROGRAM CONTROL")
    preferences = job.export.starting("PREFERENCES - STEEL DESIGN")
    named = control[0].text("SteelCode", "not named") if control else "not named"
    code = _CODES.get(key(named))
    if code is None:
        job.notes.append(
            f"The steel code in SAP2000 is {named}. The file has aisc360-16: edit [design] for another."
        )
    by_stress = "asd" in key(named) or any(row.word("Provision", "") == "asd" for row in preferences)
    if by_stress:
        job.notes.append(
            "SAP2000 designs by ASD, and so does the file. Its combinations must be those of ASD."
        )
    return {"code": code or "aisc360-16", "method": "asd" if by_stress else "lrfd"}


def _model(job: Job) -> tuple[SapGroups, Document]:
    limits.within(len(job.export.rows("CONNECTIVITY - FRAME")), limits.MEMBERS, "frames", job.export.filename)
    frames = read_frames(job)
    groups, loads = SapGroups(job, frames), SapLoads(job, frames)
    structure = SapStructure(job, frames, _view(job, frames, loads), groups)
    cases = loads.tables(structure)
    combinations = read_combinations(job, loads.self_weights)
    list_omissions(job)
    members = _members(job, structure)
    if groups.not_steel:
        _check_steel_alone(job, groups, combinations)
    if job.export.rows(FORCE_TABLE):
        job.notes.append("The model is analysed afresh, and the exported frame forces are not used.")
    tables = {"nodes": structure.nodes(), "supports": structure.supports(), "members": members}
    return groups, tables | {"loads": cases, "combinations": combinations}


def _view(job: Job, frames: dict[str, SapFrame], loads: SapLoads) -> Projection:
    points = np.array([job.joints[label] for frame in frames.values() for label in frame.ends])
    plane = next((name for name in PLANES if np.ptp(points @ PLANES[name].axes[2]) < MERGE_TOLERANCE), None)
    if plane is None:
        return SPACE
    view = PLANES[plane]
    sideways = int(np.abs(view.axes[2]).argmax())
    is_skew = any(view.roll(frame) % 90 for frame in frames.values())
    if is_skew or (active_freedoms(job)[sideways] and loads.leave(view)):
        return SPACE
    job.notes.append(
        f"The model lies in the plane {plane}, and is written as a plane one with y up. "
        "List the nodes that are held sideways under `braced`."
    )
    return view


def _members(job: Job, structure: SapStructure) -> dict[str, Any]:
    members = {name: keys for pieces in structure.members.values() for name, keys in pieces.items()}
    if cut := [label for label, pieces in structure.members.items() if len(pieces) > 1]:
        job.notes.append(f"These frames are cut at the joints that lie on them ({len(cut)}): {some(cut)}.")
    if beams := sum("beam" in keys for keys in members.values()):
        job.notes.append(
            f"Members not hinged at both ends are beams ({beams}). Their shear deformation is neglected, "
            "and the analysis is of first order unless [design] gives `stability`."
        )
    if any("tension_only" in keys for keys in members.values()):
        job.notes.append(
            "Tension-only members go slack in every combination, and in SAP2000 only in nonlinear cases."
        )
    return members


def _check_steel_alone(job: Job, groups: SapGroups, combinations: dict[str, Any]) -> None:
    """Members of concrete or timber keep their stiffness and weight, and no combination applies to them."""
    steel = [name for name in groups.tables if name not in groups.not_steel]
    job.doubts.append((Doubt.NOT_STEEL if steel else Doubt.NO_STEEL).about(groups.not_steel))
    if steel:
        for name in groups.not_steel:
            material = groups.materials[groups.tables[name]["material"]]
            material |= dict.fromkeys(("fy", "fu"), job.shown(_NOMINAL_STRENGTH, "stress"))
        for table in combinations.values():
            table["groups"] = steel
