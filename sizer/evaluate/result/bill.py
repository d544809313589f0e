"""The bill of materials: the assessment's masses, gathered by what is bought."""

from collections.abc import Iterator
from dataclasses import replace
from typing import get_args

from sizer.evaluate.assessment import Assessment
from sizer.messages import Message, joined
from sizer.model.prices import Piece, PieceKind


def bill_of_materials(assessment: Assessment) -> list[Piece]:
    """Like pieces share a line. The masses sum to the design's, and lengths run from node to node."""
    lines: dict[tuple[str, str, str], Piece] = {}
    for piece in (*_members(assessment), *_joints(assessment)):
        key = piece.kind, piece.description, piece.material
        if before := lines.get(key):
            count, mass = before.count + piece.count, before.mass + piece.mass
            piece = replace(piece, count=count, mass=mass, length=before.length + piece.length)
        lines[key] = piece
    return sorted(lines.values(), key=lambda piece: (get_args(PieceKind).index(piece.kind), -piece.mass))


def _members(assessment: Assessment) -> Iterator[Piece]:
    structure = assessment.structure
    for row, (group, members) in enumerate(zip(structure.groups, structure.members_of, strict=False)):
        if (choice := assessment.design.groups.get(group.name)) is None:
            continue
        count, steel = structure.count[members], group.material.name
        length, mass = float(count @ structure.lengths[members]), float(assessment.group_mass[row])
        yield Piece("profile", choice.section.name, float(count.sum()), mass, length, steel)
        if fittings := float(count @ assessment.sized.fittings[members]):
            what = [Message("stitch plates")] * choice.section.is_pair
            what += [Message("end plates")] * bool(group.end_plates)
            yield Piece("fitting", joined(what), 0.0, fittings, material=steel)


def _joints(assessment: Assessment) -> Iterator[Piece]:
    for joint in assessment.connections.values():
        for item in joint.items:
            count, mass = joint.count * float(item.count), joint.count * float(item.mass)
            yield Piece(item.kind, item.description, count, mass)
