"""Forces that come from another analysis, in the form of a response."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

import numpy as np

from sizer.errors import some
from sizer.evaluate.structure.compiled import Structure
from sizer.evaluate.structure.response import Bending, Response, of_forces
from sizer.messages import Message


def given_response(structure: Structure, load_factor: float = 1.0) -> Response:
    """Moments are taken as of second order already, of either sense unless said, with either axial force."""
    column = {combination.name: place for place, combination in enumerate(structure.combinations)}
    high, low = np.zeros((2, len(structure.members), len(column)))
    rows = []
    for row, member in enumerate(structure.members):
        for forces in member.forces:
            place = column[forces.combination]
            high[row, place] = max(high[row, place], forces.tension)
            low[row, place] = min(low[row, place], -forces.compression)
            if forces.moment_x or forces.moment_y or forces.shear:
                axials = [force for force in (forces.tension, -forces.compression) if force] or [0.0]
                senses = {None: (1, -1), True: (1,), False: (-1,)}[member.sagging]
                for axial, x, y in product(axials, senses, (1, -1)):
                    acting = axial, x * forces.moment_x, y * forces.moment_y, forces.shear
                    rows.append((row, place, member.cb or 1.0, *acting))
    bending = None
    if rows:
        table, none = np.array(rows).T, np.zeros(len(rows))
        (members, places), (axial, about_x, about_y, shear) = table[:2].astype(int), load_factor * table[3:]

        def sense(row: int) -> str:
            return "" if not about_x[row] else Message("sagging") if about_x[row] > 0 else Message("hogging")

        bending = Bending(members, places, axial, about_x, about_y, shear, none, none, table[2], none, sense)
    high, low = load_factor * high, load_factor * low
    return replace(of_forces(high, low, bending), not_checked=tuple(_not_checked(structure)))


def _not_checked(structure: Structure) -> Iterator[str]:
    if names := some(group.name for group in structure.groups):
        yield Message(
            "The forces of {groups} are given: they were not reanalysed for these sections, and no "
            "deflection is known.",
            groups=names,
        )
    if bent := some(structure.groups_of(structure.is_girder)):
        yield Message(
            "The given moments of {groups} are taken to include second-order effects already.", groups=bent
        )
