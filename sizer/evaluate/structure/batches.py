"""Members paired with choices, sorted into the batches of one family that a code's clauses take."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from sizer.arrays import Array, Indices, Numbers, taken
from sizer.codes import DesignCode, Restraint
from sizer.connections.pieces import fitting_pieces, profile_pieces
from sizer.connections.stitches import stitch_volume
from sizer.evaluate.structure.compiled import Structure
from sizer.model import ByMass, Choice, Design, Group, Piece, Prices
from sizer.sections import SectionArray, traits
from sizer.sections.family import Traits

# Beyond the fewest that the code allows, more stitch plates may buy a lighter pair.
_STITCH_COUNTS = (None, 2, 3, 4, 6)


@dataclass(frozen=True)
class Batch:
    """Pairs of a member and a choice. `rows` are their places among the pairs that were asked for."""

    rows: Indices
    members: Indices
    group: Group  # any one of the groups, which differ only in their sections
    code: DesignCode
    sections: SectionArray
    held: Restraint
    stitches: Array
    mass: Array  # kg of one member's profile
    fittings: Array  # kg of its stitch plates and end plates
    end_plates: Numbers = 0.0  # their thickness
    share: Numbers = 1.0  # of a piece's two ends and its handling: less where it runs through a node

    @property
    def traits(self) -> Traits:
        return traits(self.sections.family)

    def price(self, prices: Prices) -> Array:
        """Of one member: its profile and its fittings."""
        if isinstance(prices, ByMass):  # which needs no other quantity
            return self.mass + self.fittings
        return np.asarray(sum(map(prices.of, self.pieces())))

    def pieces(self) -> Iterator[Piece]:
        """Of one member."""
        yield from profile_pieces(self.sections, self.group.material, self.held.length, self.mass, self.share)
        yield from fitting_pieces(self.sections, self.group, self.stitches, self.end_plates)

    def take(self, picks: Indices) -> "Batch":
        return taken(self, picks, sections=self.sections.take(picks), held=taken(self.held, picks))


@dataclass(frozen=True)
class Sized:
    """A design's members, in the problem's order. One without a section has zeros."""

    batches: list[Batch]
    area: Array
    mass: Array  # kg of one member's profile
    fittings: Array  # kg of its stitch plates and end plates
    stitches: Array
    carried: Array  # kg that load the structure


def group_choices(group: Group) -> tuple[Choice, ...]:
    """All that a group may be made of, lightest profile first."""
    sections = sorted(group.candidates or [group.section], key=lambda s: s.weighed_area if s else 0)
    plates = group.end_plates
    thicknesses = (sorted(plates.candidates) or (plates.thickness,)) if plates else [None]
    free = bool(group.candidates) and group.stitches is None and group.stitch_spacing is None
    counts = _STITCH_COUNTS if free else (group.stitches,)
    return tuple(
        Choice(section, stitches, thickness)
        for section in sections
        if section is not None
        for stitches in (counts if section.is_pair else (None,))
        for thickness in thicknesses
    )


def all_choices(structure: Structure) -> list[tuple[Choice, ...]]:
    """By group. Groups with the same candidates share one tuple."""
    shared: dict[tuple[int, int, int | None], tuple[Choice, ...]] = {}
    choices = []
    for group, kind in zip(structure.groups, structure.kind_of, strict=True):
        key = id(group.candidates or group.section), kind, group.stitches
        if key not in shared:
            shared[key] = group_choices(group)
        choices.append(shared[key])
    return choices


def size_members(structure: Structure, design: Design, buckling: Array | None = None) -> Sized:
    """The figures of every member that has a section."""
    distinct: dict[int, int] = {}
    choices: list[Choice] = []
    picks = np.full(len(structure.groups), -1)
    for row, group in enumerate(structure.groups):
        if (choice := design.groups.get(group.name)) is not None:
            picks[row] = distinct.setdefault(id(choice), len(choices))
            if picks[row] == len(choices):
                choices.append(choice)
    members = np.flatnonzero(picks[structure.group_of] >= 0)
    found = list(batches(structure, members, choices, picks[structure.group_of[members]], buckling))
    area, mass, fittings, stitches = np.zeros((4, len(structure.members)))
    for batch in found:
        area[batch.members], mass[batch.members] = batch.sections.area, batch.mass
        fittings[batch.members], stitches[batch.members] = batch.fittings, batch.stitches
    return Sized(found, area, mass, fittings, stitches, structure.carried(mass, fittings))


def batches(
    structure: Structure,
    members: Indices,
    choices: Sequence[Choice],
    picks: Indices,
    buckling: Array | None = None,
) -> Iterator[Batch]:
    """Member `members[i]` made of `choices[picks[i]]`. `buckling` holds lengths from a buckling analysis."""
    families = np.array([choice.section.family for choice in choices])
    fittings = np.array([(choice.stitches, choice.end_plate or 0.0) for choice in choices], dtype=float)
    kinds = structure.kind_of[structure.group_of[members]]
    for family in np.unique(families):
        alike = families == family
        sections = SectionArray([choices[row].section for row in np.flatnonzero(alike).tolist()])
        place = np.cumsum(alike) - 1
        for kind in np.unique(kinds[alike[picks]]):
            rows = np.flatnonzero(alike[picks] & (kinds == kind))
            chosen = picks[rows]
            batch = _batch(structure, rows, members[rows], sections.take(place[chosen]), fittings[chosen])
            if buckling is not None:
                found = buckling[batch.members]
                lx, ly = np.where(np.isnan(found), structure.buckling[batch.members, :2], found).T
                batch = replace(batch, held=replace(batch.held, lx=lx, ly=ly))
            yield batch


def _batch(
    structure: Structure, rows: Indices, members: Indices, sections: SectionArray, chosen: Array
) -> Batch:
    """`chosen` is [pair, (stitch plates, or NaN for the fewest; thickness of end plates)]."""
    group, code, (stitches, plates) = structure.group(members[0]), structure.code, chosen.T
    length = structure.lengths[members]
    lx, ly, lz, unbraced, unbraced_below = structure.buckling[members].T
    held = Restraint(
        length,
        lx,
        ly,
        lz,
        unbraced,
        np.zeros(len(rows)),
        group.snug_stitches,
        group.connected_leg,
        group.box_truss,
        group.secondary,
        group.stiffener_spacing,
        k=structure.k[members],
        unbraced_below=unbraced_below,
    )
    volume = 2 * plates * group.end_plates.length * group.end_plates.width if group.end_plates else 0 * length
    if sections[0].is_pair:
        widest = group.stitch_spacing or code.stitch_spacing(sections, held)
        stitches = np.where(np.isnan(stitches), np.maximum(np.ceil(length / widest - 1e-9) - 1, 0), stitches)
        spacing = group.stitch_spacing + 0 * length if group.stitch_spacing else length / (stitches + 1)
        held = replace(held, stitch_spacing=spacing)
        volume = volume + stitches * stitch_volume(sections)
    else:
        stitches = np.zeros(len(rows))
    mass, fittings = group.material.density * sections.weighed_area * length, group.material.density * volume
    share = structure.piece_share[members]
    return Batch(rows, members, group, code, sections, held, stitches, mass, fittings, plates, share)
