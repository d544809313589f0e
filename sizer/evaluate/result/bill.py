"""The bill of materials: the assessment's masses, gathered by what is bought."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from sizer.evaluate.assessment import Assessment

_KINDS = ("profile", "fitting", "plate", "angle", "bolt", "anchor", "weld")


@dataclass(frozen=True)
class Line:
    """`length` (mm, node to node) and `mass` (kg) are of all the pieces together."""

    kind: str
    description: str
    material: str
    pieces: float | None
    length: float | None
    mass: float


def bill_of_materials(assessment: Assessment) -> list[Line]:
    """Like pieces share a line. The masses sum to the design's."""
    lines: dict[tuple[str, str, str], Line] = {}
    for line in (*_members(assessment), *_joints(assessment)):
        key = line.kind, line.description, line.material
        if before := lines.get(key):
            line = replace(
                line,
                pieces=_sum(before.pieces, line.pieces),
                length=_sum(before.length, line.length),
                mass=before.mass + line.mass,
            )
        lines[key] = line
    return sorted(lines.values(), key=lambda line: (_KINDS.index(line.kind), -line.mass))


def _members(assessment: Assessment) -> Iterator[Line]:
    structure = assessment.structure
    for row, (group, members) in enumerate(zip(structure.groups, structure.members_of, strict=False)):
        if (choice := assessment.design.groups.get(group.name)) is None:
            continue
        count, steel = structure.count[members], group.material.name
        length, mass = float(count @ structure.lengths[members]), float(assessment.group_mass[row])
        yield Line("profile", choice.section.name, steel, float(count.sum()), length, mass)
        if fittings := float(count @ assessment.sized.fittings[members]):
            what = ["stitch plates"] * choice.section.is_pair + ["end plates"] * bool(group.end_plates)
            yield Line("fitting", ", ".join(what), steel, None, None, fittings)


def _joints(assessment: Assessment) -> Iterator[Line]:
    for joint in assessment.connections.values():
        for item in joint.items:
            yield Line(
                item.kind,
                item.description,
                "",
                joint.count * float(item.count),
                None,
                joint.count * float(item.mass),
            )


def _sum(one: float | None, other: float | None) -> float | None:
    return None if one is None or other is None else one + other
