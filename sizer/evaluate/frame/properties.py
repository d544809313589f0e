"""A design's sections as the stiffnesses of elements, and as the figures of each piece that bends."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from sizer.analysis.frame.spans import MOMENTS, SHEARS
from sizer.analysis.frame.stiffness import Rigidity
from sizer.arrays import Array, Indices, Mask
from sizer.codes import Restraint
from sizer.errors import InputError
from sizer.evaluate.frame.places import Places
from sizer.evaluate.members.axial import AxialStrengths
from sizer.evaluate.members.beam_column import AXES, Flexure
from sizer.evaluate.structure.batches import Batch, size_members
from sizer.model import Design, Group
from sizer.sections import Section, SectionArray
from sizer.sections.find import short_plate


class Properties:
    """Arrays by part have the members' bodies first, and then their end plates."""

    def __init__(self, places: Places, design: Design) -> None:
        self.places, self.design = places, design
        layout, structure = self.layout, self.structure = places.layout, places.structure
        self.sized = size_members(structure, design)
        bodies = [design.groups[group.name].section for group in structure.groups]
        plates = [self._plate(group) or body for group, body in zip(structure.groups, bodies, strict=True)]
        self._sections = bodies + plates
        self._section_of = np.concatenate([structure.group_of, structure.group_of + len(bodies)])
        count = len(structure.members)
        self.of_element = layout.mesh.member + count * layout.in_plate
        self.of_piece = places.piece_member + count * places.piece_is_plate
        # End plates are not turned.
        self.cos, self.sin = np.append(layout.cos, np.ones(count)), np.append(layout.sin, np.zeros(count))
        self.area = self.figure("area")
        self.plate_batches = [self._as_bars(row) for row, g in enumerate(structure.groups) if g.end_plates]
        self.rigidity = self._rigidity()

    def section(self, part: int) -> Section:
        return self._sections[self._section_of[part]]

    def figure(self, name: str) -> Array:
        """[part]: one of `Section`'s numbers."""
        return np.array([getattr(section, name) for section in self._sections], dtype=float)[self._section_of]

    def to_section(self, effects: Array, stations: Indices | slice = slice(None)) -> Array:
        """Turn moments and shears [effect, station, column] from the members' axes to the sections', in place."""
        part = self.of_piece[self.places.piece[stations]]
        if len(turned := np.flatnonzero(self.cos[part] != 1)):
            cos, sin = self.cos[part[turned], None], self.sin[part[turned], None]
            for first, second in (MOMENTS, SHEARS):
                y, x = effects[first, turned], effects[second, turned]
                effects[first, turned], effects[second, turned] = cos * y - sin * x, sin * y + cos * x
        return effects

    @cached_property
    def inertia(self) -> Array:
        """[part, (x, y)]"""
        return np.column_stack([self.figure("ix"), self.figure("iy")])

    @cached_property
    def squash_load(self) -> Array:
        """[part]"""
        loads = np.full(len(self.area), np.inf)
        for parts, batch in self._batches():
            loads[parts] = batch.code.squash_load(batch.sections, batch.group.material)
        return np.where(loads > 0, loads, np.inf)

    @cached_property
    def piece_strengths(self) -> Array:
        return self.strengths[:, self.of_piece]

    @cached_property
    def strengths(self) -> Array:
        """[(tension, compression, flexure about x, about y), part], with Cb = 1, to weigh forces by."""
        strengths = np.zeros((4, len(self.area)))
        for parts, batch in self._batches():
            axial = AxialStrengths(self.structure, batch, np.zeros(len(self.layout.bends), dtype=bool))
            ones = np.ones(len(parts))
            flexure = [Flexure(batch, np.arange(len(parts)), axis, ones, ones).value for axis in AXES]
            strengths[:, parts] = axial.tension, axial.compression, *flexure
        rough = 100 * self.area ** np.array([[1], [1], [1.5], [1.5]])
        return np.where((strengths > 0) & np.isfinite(strengths), strengths, rough)

    def _batches(self) -> list[tuple[np.ndarray, Batch]]:
        count = len(self.layout.bends)
        bodies = [(batch.members, batch) for batch in self.sized.batches]
        return bodies + [(batch.members + count, batch) for batch in self.plate_batches]

    def _plate(self, group: Group) -> Section | None:
        if group.end_plates is None:
            return None
        if (thickness := self.design.groups[group.name].end_plate) is None:
            raise InputError(
                f"groups.{group.name}.end_plates.thickness: there is nothing to check. Give a thickness, "
                "or run `sizer size`."
            )
        return short_plate(group.end_plates.width, thickness)

    def _as_bars(self, row: int) -> Batch:
        """A group's end plates as short flat bars. They are of second order, so K = 1 on their own length."""
        group, members = self.structure.groups[row], self.structure.members_of[row]
        length, none = self.layout.plate[members] * self.structure.lengths[members], np.zeros(len(members))
        flat = SectionArray([self._sections[len(self.structure.groups) + row]]).take(0 * members)
        held = Restraint(length, length, length, length, length, none)
        group, code = replace(group, stitches=None), self.structure.code
        return Batch(np.arange(len(members)), members, group, code, flat, held, none, none, none)

    def _rigidity(self) -> Rigidity:
        layout, cos, sin = self.layout, self.cos, self.sin
        twists = np.tile(layout.twists, 2)
        about_x, about_y = np.tile(layout.bends_about.T, 2)
        ix, iy = self._needed("ix", about_x), self._needed("iy", about_y)
        j = self._needed("j", twists, " Or release its twist, `z`, at one end.")
        ixy = np.nan_to_num(self.figure("ixy"))
        # About the member's own axes.
        mixed = 2 * cos * sin * ixy
        ix, iy, ixy = (
            cos**2 * ix + sin**2 * iy + mixed,
            sin**2 * ix + cos**2 * iy - mixed,
            cos * sin * (iy - ix) + (cos**2 - sin**2) * ixy,
        )
        if layout.plane:
            # Between its nodes a skew section is free to bend out of the plane too.
            ix, ixy = ix - ixy**2 / iy, 0 * ixy
        # What a section is never asked for still must not be 0. Its size changes no force.
        j = np.where(twists, j, ix)
        structure, member, part = self.structure, layout.mesh.member, self.of_element
        e = structure.modulus[member]
        g = np.array([group.material.G for group in structure.groups])[structure.group_of[member]]
        return Rigidity(e * self.area[part], g * j[part], e * ix[part], e * iy[part], e * ixy[part])

    def _needed(self, name: str, needed: Mask, advice: str = "") -> Array:
        values = self.figure(name)
        if (missing := needed & ~(values > 0)).any():
            part = int(missing.argmax())
            member = self.structure.members[part % len(self.layout.bends)]
            raise InputError(
                f"groups.{member.group}: member {member.name} {'twists' if name == 'j' else 'bends'}, and "
                f"section '{self.section(part).name}' has no `{name}`. Give it, or choose a profile.{advice}"
            )
        return np.where(values > 0, values, self.area**2)
