"""The problem's members and supports as a frame: what bends, what is hinged, and where members are cut."""

from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise

import numpy as np

from sizer.analysis.frame.buckling import Leaning
from sizer.analysis.frame.mesh import Frame, Hinge, Mesh
from sizer.analysis.frame.restraint import idle_rotations
from sizer.analysis.frame.stiffness import MatrixMap
from sizer.arrays import Array, Indices, Mask
from sizer.errors import InputError, MechanismError, some
from sizer.evaluate.structure.compiled import Structure
from sizer.evaluate.structure.continuity import upward_axes
from sizer.model import MovingLoad

# Six cubic elements give a fixed-ended column's buckling load to 0.2%.
_ELEMENTS = 6
PLATE_ELEMENTS = 2


class FrameLayout:
    """A member's own y axis points up in the vertical plane through it, and along x in a vertical member.

    Its section is turned from there. End plates are not turned with the group: their width lies along y.
    """

    def __init__(self, structure: Structure, instead: str | None = None) -> None:
        """`instead` is a second-order method in the place of the first-order one that the problem has."""
        self.structure, self.sways = structure, instead is not None
        problem, members = structure.problem, structure.members
        self.idle_releases: list[tuple[str, str]] = []  # a member, and the axis that it bends about instead
        self.tension_only: Mask = np.array([member.tension_only for member in members])
        plates = [problem.groups[member.group].end_plates for member in members]
        # [member]: the length of each end plate, as a fraction of the member's
        self.plate: Array = np.array([each.length if each else 0.0 for each in plates]) / structure.lengths
        self._check_plates()
        self.lifted = structure.is_lifted
        self.plane = structure.dimension == 2 and not self.lifted
        self.up = structure.dimension - 1  # the global axis against gravity
        self.coordinates: Array = np.pad(structure.coordinates, ((0, 0), (0, 3 - structure.dimension)))
        self._between = {frozenset(m.nodes or ()): row for row, m in enumerate(members) if not m.tension_only}
        self.spanned, self.driven, self.sag_limited = self._loaded_members()
        self.beam: Mask = np.array([member.beam for member in members]) & ~self.tension_only
        bends = self.beam | self.spanned | self.driven | self.sag_limited | (self.plate > 0) | self.lifted
        self.bends: Mask = bends & ~self.tension_only
        # A roll turns the end plates too, so with plates it turns the member's own axes.
        self._roll = np.radians([member.roll for member in members]) * (self.plate > 0)
        turn = structure.turns - self._roll
        self.cos, self.sin = np.round(np.cos(turn), 12), np.round(np.sin(turn), 12)
        # [member, (x, y)]: the section's axes that the analysis bends it about
        in_plane = np.column_stack([self.cos, self.sin]) != 0
        self.bends_about: Mask = self.bends[:, None] & (in_plane | (not self.plane))
        # [member, (x, y)]: the buckling lengths that the problem gives; else NaN
        self.given_lengths: Array = np.array([member.buckling_length[:2] for member in members], dtype=float)
        self.open_lengths: Mask = self.bends_about & np.isnan(self.given_lengths)  # an analysis may set these
        self._check_braces()
        # A first-order analysis cannot see sideways buckling or the bending of end plates.
        asked = problem.settings.stability
        self.needs_direct = asked == "first-order" and (self.lifted or bool(self.plate.any()))
        self.method = "direct" if self.needs_direct else instead or asked
        self.k_from_buckling = self.method == "effective-length" and (
            problem.settings.k_from_buckling or self.lifted or bool(self.plate.any())
        )

        frame = self._frame()
        self.mesh = Mesh(frame, None if self.method == "first-order" else list(self._cuts()))
        self.assembly = MatrixMap(self.mesh, self._idle(frame))
        # [member, 2]: its nodes, or those of the straight beam that it is a piece of
        self._run_ends = structure.ends.copy()
        for name, nodes in structure.bracing.straight.items():
            self._run_ends[structure.member_index[name]] = [structure.node_index[node] for node in nodes]
        self._run_lengths = np.linalg.norm(np.diff(self.coordinates[self._run_ends], axis=1)[:, 0], axis=1)
        self.sway = Leaning(self.assembly, self._whole_ends())
        middle, plate = (self.mesh.start + self.mesh.stop) / 2, self.plate[self.mesh.member]
        self.in_plate: Mask = (middle < plate) | (middle > 1 - plate)  # [element]
        self.twists: Mask = self.bends & (not self.plane)
        for hinge in frame.hinges:
            if abs(hinge.axis @ self.mesh.along[self.mesh.first[hinge.member]]) > 0.5:
                self.twists[hinge.member] = False

    def lanes(self, case: str, load: MovingLoad) -> list[list[tuple[int, bool]]]:
        """For each path of a load on members: its members, and whether it runs from their first node."""
        lanes = []
        for path in (load.path, *(path for path, _ in load.beside)):
            lane = []
            for start, end in pairwise(path):
                if (row := self._between.get(frozenset((start, end)))) is None:
                    raise InputError(
                        f"loads.{case}.moving: the wheels bear on the members, but no member that can bend "
                        f"joins {start} and {end}. List every node of the path, or leave out `on_members`."
                    )
                lane.append((row, self.structure.members[row].nodes == (start, end)))
            lanes.append(lane)
        return lanes

    def names(self, members: Mask) -> str:
        return some(self.structure.members[row].name for row in np.flatnonzero(members))

    def _check_plates(self) -> None:
        for row in np.flatnonzero((self.plate >= 0.45) | ((self.plate > 0) & self.tension_only)):
            member = self.structure.members[row]
            cause = "is tension-only and so cannot bend" if member.tension_only else "is too short for two"
            raise InputError(
                f"groups.{member.group}.end_plates: member {member.name} {cause}. "
                "Give it a group without end plates."
            )

    def _check_braces(self) -> None:
        problem = self.structure.problem
        if self.lifted and problem.braced is None:
            cause = "`lift` holds the truss" if problem.settings.lift else "End plates bend, and are held"
            raise InputError(
                f"braced: {cause} sideways only at the supports and the braced nodes, and none is listed. "
                'List them, as in braced = ["B", "E"], or write braced = [].'
            )

    @cached_property
    def has_k(self) -> bool:
        """Whoever gives a beam a K, or a buckling length beyond its own, works by the effective length method."""
        longer = self.bends_about & (self.given_lengths > 1.01 * self._run_lengths[:, None])
        return bool((self.beam & ((self.structure.k != 1) | longer.any(axis=1))).any())

    def _whole_ends(self) -> Indices:
        """A beam in pieces leans as one, where its pieces' buckling lengths cover its bow between its ends."""
        structure = self.structure
        checked = np.where(self.bends_about, structure.buckling[:, :2], np.inf).min(axis=1)
        covered = checked >= 0.999 * np.minimum(structure.k, 1) * self._run_lengths
        # Unlike pieces bow more than each one's own check supposes.
        _, run = np.unique(np.sort(self._run_ends), axis=0, return_inverse=True)
        kinds = np.bincount(np.unique(np.column_stack([run.ravel(), structure.group_of]), axis=0)[:, 0])
        return np.where((covered & (kinds[run.ravel()] == 1))[:, None], self._run_ends, structure.ends)

    def _loaded_members(self) -> Mask:
        """[(has span loads, carries wheels, has a deflection limit), member]"""
        structure = self.structure
        masks = np.zeros((3, len(structure.members)), dtype=bool)
        for case in structure.cases:
            masks[0, [structure.member_index[span.member] for span in case.spans]] = True
            for load in case.moving:
                for lane in self.lanes(case.name, load) if load.on_members else ():
                    masks[1, [row for row, _ in lane]] = True
        for limit in structure.problem.deflection_limits:
            masks[2, [structure.member_index[name] for name in limit.members]] = True
        return masks

    def _frame(self) -> Frame:
        structure, ends, bends = self.structure, self.structure.ends, self.bends
        z = np.diff(self.coordinates[ends], axis=1)[:, 0]
        z /= np.linalg.norm(z, axis=1, keepdims=True)
        y = upward_axes(z, self.up)
        y = np.cos(self._roll)[:, None] * y + np.sin(self._roll)[:, None] * np.cross(z, y)
        hinges = [
            each for row in np.flatnonzero(bends).tolist() for each in self._hinges(row, y[row], z[row])
        ]
        held, springs = structure.supports()
        if self.lifted:
            braced = [structure.node_index[node] for node in structure.problem.braced or ()]
            held[[*structure.supported, *braced], 2], held[:, 3:5] = True, held[:, 5:]
        return Frame(structure.nodes, self.coordinates, ends, y, bends, hinges, held, springs, self.plane)

    def _hinges(self, row: int, y: Array, z: Array) -> Iterator[Hinge]:
        member, cos, sin = self.structure.members[row], self.cos[row], self.sin[row]
        x, normal = np.cross(y, z), np.array([0.0, 0.0, 1.0])
        axes = {"x": cos * x + sin * y, "y": cos * y - sin * x, "z": z}
        in_plane = "x" if abs(cos) >= abs(sin) else "y"
        for end, released in enumerate(member.releases):
            if not self.beam[row]:
                # A lifted bar keeps its pins in the plane. Gussets make it continuous out of the plane.
                free = [normal] if self.plane or self.lifted else list(axes.values())
            elif not self.plane:
                free = [axes[name] for name in sorted(released)]
            else:
                free = [normal] * (in_plane in released)
                if released and not free:
                    self.idle_releases.append((member.name, in_plane))
            yield from (Hinge(row, end, axis) for axis in free)

    def _cuts(self) -> Iterator[list[float]]:
        for bends, plate in zip(self.bends, self.plate, strict=True):
            body = np.linspace(plate, 1 - plate, _ELEMENTS + 1 if bends else 2)
            ends = np.linspace(0, plate, PLATE_ELEMENTS + 1)[1:-1]
            yield [*ends, *body, *(1 - ends[::-1])] if plate else list(body[1:-1])

    def _idle(self, frame: Frame) -> np.ndarray:
        try:
            return idle_rotations(frame)
        except MechanismError as error:
            if not self.lifted:
                raise
            raise MechanismError(
                f"{error} Lifted into space, the truss is held along z only at its supports and its `braced` "
                "nodes, which must not all lie on one line."
            ) from None
