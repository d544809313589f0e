"""Notional loads, and the couples of lapped end plates."""

from collections.abc import Iterator

import numpy as np

from sizer.analysis.frame.mesh import CHORD_SLOPES, END_SLOPES, STRAINS, scatter
from sizer.analysis.frame.stiffness import Stiffness
from sizer.arrays import Array
from sizer.evaluate.frame.layout import PLATE_ELEMENTS, FrameLayout
from sizer.messages import Message
from sizer.model import Design

_SWAY_MODES = 3

Pattern = tuple[str, Array]  # words, and loads [freedom] that may act either way


class Imperfections:
    def __init__(self, layout: FrameLayout) -> None:
        self._layout, self._rules = layout, layout.structure.stability
        self._lean = self._rules.out_of_plumb(float(np.ptp(layout.coordinates[:, layout.up])))
        mesh, nodes = layout.mesh, np.arange(len(layout.structure.nodes))
        self._across = [axis for axis in range(2 if layout.plane else 3) if axis != layout.up]
        inner, shape = mesh.inner, (len(nodes), mesh.size)
        shares = np.column_stack([1 - mesh.start[inner], mesh.start[inner]])
        # Sparse [node, freedom]: the gravity load at each node, with its members' by the lever rule.
        self._gravity = -scatter(nodes, 6 * nodes + layout.up, 1.0, shape) - scatter(
            mesh.frame.ends[mesh.member[inner]], mesh.corner[inner, :1] + layout.up, shares, shape
        )
        self._plated = np.flatnonzero(layout.plate)
        first, last = mesh.first[self._plated], mesh.last[self._plated]
        corners = mesh.corner[first + PLATE_ELEMENTS, :1], mesh.corner[last - PLATE_ELEMENTS, 1:]
        # [(first, last), plated member, 3]: the translations where a plate meets its member's body
        self._junctions = np.array(corners) + np.arange(3)
        self._normal = mesh.across[first, 1]  # [plated member, 3]

    def is_gravity_only(self, applied: Array) -> bool:
        """Whether the lateral loads among these [freedom] are less than the notional ones would be."""
        moves = self._layout.mesh.translations(applied).sum(axis=0)
        return bool(np.abs(moves[self._across]).max() < self._lean * abs(moves[self._layout.up]))

    def gravity(self, applied: Array) -> Iterator[Pattern]:
        """The lean times each node's gravity load, along each horizontal axis in turn."""
        mesh, weights = self._layout.mesh, self._gravity @ applied
        for axis in self._across:
            loads = np.zeros(mesh.size)
            loads[axis : mesh.node_freedoms : 6] = self._lean * weights
            if loads[self._layout.assembly.free].any():
                yield Message("notional loads along {axis}", axis="xyz"[axis]), loads

    def sway(self, elastic: Stiffness, axial: Array, levels: Array) -> list[list[Pattern]]:
        """By case of forces [case, member]: nodes displaced as in the lowest sway modes.

        This reaches what gravity's notional loads cannot: a node in a chord that nothing braces.
        """
        below = self._rules.first_order_limit * levels
        found = self._layout.sway.lowest_in_each_part(elastic, axial, _SWAY_MODES, below, 0.01)
        return [list(self._leaning(*each)) for each in zip(axial, found, strict=True)]

    def _leaning(self, axial: Array, shapes: Array) -> Iterator[Pattern]:
        """Each shape, until a compressed member leans as the code says."""
        sway = self._layout.sway
        for number, shape in enumerate(shapes.T, 1):
            leans = np.linalg.norm((sway.lean @ shape).reshape(-1, 2), axis=1)
            lean = max(leans[axial < 0.01 * axial.min()].max(), 0.01 * leans.max())
            loads = sway.loads(axial, shape * self._lean / lean)
            yield Message("imperfection in sway mode {number}", number=number), loads

    def plates(self, axial: Array, shape: Array) -> Iterator[Pattern]:
        """The lean times each compression, across the end plate where it meets the member, the way `shape` goes."""
        push = self._lean * np.maximum(-axial[self._plated], 0)
        for freedoms in self._junctions if push.any() else ():
            way = np.where((shape[freedoms] * self._normal).sum(axis=1) < 0, -1, 1)
            loads = np.zeros(len(shape))
            loads[freedoms] = (way * push)[:, None] * self._normal
            yield Message("notional loads on the end plates"), loads

    def laps(self, design: Design, axial: Array) -> Array:
        """[freedom]: the couples N e at the ends of members, all lapped on one face of their gussets."""
        layout, mesh = self._layout, self._layout.mesh
        couples = np.zeros((len(mesh.member), STRAINS))
        for row, normal in zip(self._plated.tolist(), self._normal, strict=True):
            group = layout.structure.group(row)
            assert group.end_plates
            given = group.end_plates.lap
            lap = design.groups[group.name].end_plate if given is None else given
            couple = axial[row] * (lap or 0.0) * np.sign(normal[np.abs(normal).argmax()])
            couples[mesh.first[row], [END_SLOPES[1][0], CHORD_SLOPES[1]]] -= couple
            couples[mesh.last[row], [END_SLOPES[1][1], CHORD_SLOPES[1]]] += couple
        return mesh.gather @ couples.ravel()
