"""Notional loads, and the couples of lapped end plates."""

from collections.abc import Iterator

import numpy as np

from sizer.analysis.frame.mesh import CHORD_SLOPES, END_SLOPES, STRAINS, scatter
from sizer.analysis.frame.stiffness import Stiffness
from sizer.arrays import Array
from sizer.evaluate.frame.layout import FrameLayout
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
        inner = np.setdiff1d(np.arange(len(mesh.member)), mesh.first)
        shares = np.column_stack([1 - mesh.start[inner], mesh.start[inner]])
        shape = len(nodes), mesh.size
        # Sparse [node, freedom]: the gravity load at each node, with its members' by the lever rule.
        self._gravity = -scatter(nodes, 6 * nodes + layout.up, 1.0, shape) - scatter(
            mesh.frame.ends[mesh.member[inner]], mesh.corner[inner, :1] + layout.up, shares, shape
        )
        self._plated = np.flatnonzero(layout.plate)
        body = np.flatnonzero(~layout.in_plate & (layout.plate[mesh.member] > 0)).reshape(
            len(self._plated) or 1, -1
        )
        # [(first, last), plated member, 3]: the translations where a plate meets its member's body
        self._junctions = (
            np.array([mesh.corner[body[:, :1], 0], mesh.corner[body[:, -1:], 1]]) + np.arange(3)
            if body.size
            else None
        )
        self._normal = mesh.across[mesh.first[self._plated], 1]  # [plated member, 3]

    def is_gravity_only(self, applied: Array) -> bool:
        """Whether the lateral loads among these [freedom] are less than the notional ones would be."""
        moves = applied[~self._layout.mesh.turns].reshape(-1, 3).sum(axis=0)
        return bool(np.abs(moves[self._across]).max() < self._lean * abs(moves[self._layout.up]))

    def gravity(self, applied: Array) -> Iterator[Pattern]:
        """The lean times each node's gravity load, along each horizontal axis in turn."""
        mesh, weights = self._layout.mesh, self._gravity @ applied
        for axis in self._across:
            loads = np.zeros(mesh.size)
            loads[axis : mesh.node_freedoms : 6] = self._lean * weights
            if loads[self._layout.assembly.free].any():
                yield Message("notional loads along {axis}", axis="xyz"[axis]), loads

    def sway(self, elastic: Stiffness, axial: Array, level: float) -> Iterator[Pattern]:
        """Nodes displaced as in the lowest sway modes, until a compressed member leans as the code says.

        This reaches what gravity's notional loads cannot: a node in a chord that nothing braces.
        """
        sway = self._layout.sway
        shapes = sway.lowest_in_each_part(
            elastic, axial, _SWAY_MODES, self._rules.first_order_limit * level, 0.01
        )
        leans = (
            np.linalg.norm((sway.lean @ shapes).reshape(len(axial), 2, -1), axis=1) if shapes.size else shapes
        )
        for number in range(shapes.shape[1]):
            lean = leans[axial < 0.01 * axial.min(), number].max()
            scaled = shapes[:, [number]] * self._lean / max(lean, 0.01 * leans[:, number].max())
            yield (
                Message("imperfection in sway mode {number}", number=number + 1),
                sway.loads(axial, scaled)[:, 0],
            )

    def plates(self, axial: Array, shape: Array) -> Iterator[Pattern]:
        """The lean times each compression, across the end plate where it meets the member, the way `shape` goes."""
        push = self._lean * np.maximum(-axial[self._plated], 0)
        for freedoms in self._junctions if self._junctions is not None and push.any() else ():
            way = np.where((shape[freedoms] * self._normal).sum(axis=1) < 0, -1, 1)
            loads = np.zeros(len(shape))
            loads[freedoms] = (way * push)[:, None] * self._normal
            yield Message("notional loads on the end plates"), loads

    def laps(self, design: Design, axial: Array) -> Array:
        """[freedom]: the couples N e at the ends of members, all lapped on one face of their gussets."""
        layout, mesh = self._layout, self._layout.mesh
        couples = np.zeros((len(mesh.member), STRAINS))
        for row, normal in zip(self._plated, self._normal, strict=True):
            group = layout.structure.groups[layout.structure.group_of[row]]
            assert group.end_plates
            lap = (
                design.groups[group.name].end_plate if group.end_plates.lap is None else group.end_plates.lap
            )
            couple = axial[row] * (lap or 0.0) * np.sign(normal[np.abs(normal).argmax()])
            for element, slope, sign in zip(
                (mesh.first[row], mesh.last[row]), END_SLOPES[1], (-1, 1), strict=True
            ):
                couples[element, [slope, CHORD_SLOPES[1]]] += sign * couple
        return mesh.gather @ couples.ravel()
