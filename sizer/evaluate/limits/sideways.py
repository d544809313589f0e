"""Whether a plane model stands out of its plane, where some of its nodes are not braced.

Each member has the tangent stiffness that the code's own column curve implies at its force. So one strut alone
buckles here at just its design strength, and a chord that its buckling lengths describe truly loses nothing.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from sizer.analysis.grillage import Bars, Grillage
from sizer.arrays import Array, Indices
from sizer.codes import DesignCode, Restraint
from sizer.codes.citation import said
from sizer.errors import listed
from sizer.evaluate.limits.rolling import Roll, rolls
from sizer.evaluate.structure.batches import Batch, Sized
from sizer.evaluate.structure.compiled import NIL, Structure
from sizer.evaluate.structure.continuity import arms_at, running_through
from sizer.evaluate.structure.response import Response
from sizer.messages import Message
from sizer.model import Check, Material, Term
from sizer.sections import SectionArray, general_section

# A joint's flexibility over the member's L / EI. A single gusset of usual size gives 5 to 10.
NEAR_HINGE, _HINGE = 20.0, 1e9
_LEAST_STIFFNESS = 0.02  # of the elastic one, for a member at its squash load
_LEAST_SHARE = 0.3  # of the column curve, for a strut that twists or is loaded off its axis
_TAUT = 0.95  # of a tie's help: where ties and struts only just balance, an error in camber decides
_LEAST_FACTOR = 1e-3  # below it the structure is a mechanism
_TOLERANCE = 2e-4
_MODES = 12  # for each of which vehicles are placed
_PLACINGS = 4  # for one mode, each for the shape that the last one gave
MOVES = 0.4  # of a mode's largest movement


class Tangent:
    """E* = σ λ² / π², with λ the slenderness at which the code lets a plain strut carry the stress σ."""

    def __init__(self, code: DesignCode, steel: Material) -> None:
        self._slenderness = ratios = np.geomspace(2000, 1, 1200)
        strut = SectionArray([general_section("", 1.0, 1.0, 1.0)]).take(np.zeros(len(ratios), int))
        held = Restraint(ratios, ratios, ratios, ratios, ratios, 0 * ratios)
        self._stress = np.maximum.accumulate(code.compression(strut, steel, held).value)
        self._modulus = self._stress * (ratios / np.pi) ** 2
        self.elastic = float(self._modulus[0])
        # The most that the modulus grows with the stress, as it does a little where a curve has a step.
        moduli = self.modulus(self._stress)
        self.rise = float((moduli / np.minimum.accumulate(moduli)).max())

    def stress(self, slenderness: Array) -> Array:
        return np.interp(-slenderness, -self._slenderness, self._stress)

    def modulus(self, stress: Array) -> Array:
        return np.maximum(np.interp(stress, self._stress, self._modulus), _LEAST_STIFFNESS * self.elastic)


class Bent(NamedTuple):
    """Members, or pairs of a member and a choice, as they bend out of the plane."""

    members: Indices
    area: Array
    inertia: Array
    gj: Array
    share: Array  # of the column curve that it reaches as a strut
    tangent: Indices

    @staticmethod
    def joined(parts: "Iterable[Bent]") -> "Bent":
        return Bent(*map(np.concatenate, zip(*parts, strict=True)))

    def take(self, which: Indices) -> "Bent":
        return Bent._make(figure[which] for figure in self)


@dataclass(frozen=True)
class Sway:
    """The lowest mode out of the plane."""

    check: Check
    model: "Sideways"
    plates: Array
    axial: Array  # [member], as the code's strengths are set against them, and over the structure's `aim`
    shape: Array  # [node, (movement, two slopes)]
    column: int  # of the combination

    @property
    def is_mechanism(self) -> bool:
        return not self.check.capacity


class Sideways:
    """What no design changes."""

    def __init__(self, structure: Structure) -> None:
        self.structure, bracing = structure, structure.bracing
        held, springs = structure.supports()
        clamps = np.where(held[:, 5], np.inf, springs[:, 5])
        braced = ~np.isin(structure.nodes, bracing.loose)
        self.grillage = Grillage(structure.coordinates, structure.ends, braced, clamps)
        self.rolls = list(rolls(structure, braced, clamps > 0))
        self._tangents: dict[tuple[int, Material], Tangent] = {}  # by code and steel
        # Its own bow is its `compression` check, over whatever shorter length the problem gives it.
        given = np.array([bracing.given_sideways(each) or each.k * each.length for each in structure.members])
        self._bowing = np.minimum(given / structure.lengths, 1) ** 2

    @cached_property
    def play(self) -> Array:
        """[member, end], where no joint is described: beams and chords run through, and the rest is nearly hinged."""
        structure = self.structure
        through = {
            (name, node)
            for node, arms in arms_at(structure.problem, structure.nodes).items()
            for pair in running_through(arms)
            for name in pair
        }
        play = np.empty((len(structure.members), 2))
        for row, (member, turn) in enumerate(zip(structure.members, structure.turns, strict=True)):
            axis = "y" if abs(np.cos(turn)) >= abs(np.sin(turn)) else "x"
            for end, node in enumerate(member.nodes or ()):
                whole = axis not in member.releases[end] if member.beam else (member.name, node) in through
                play[row, end] = _HINGE if member.tension_only else 0.0 if whole else NEAR_HINGE
        return play

    def lowest(
        self, sized: Sized, responses: Iterable[Response], plates: Mapping[tuple[str, str], float]
    ) -> Sway | None:
        """None where the structure bears far more than its loads. `plates` are springs, by member and node."""
        sections = Bent.joined(map(self.sections, sized.batches))
        springs = [[plates.get((m.name, at), np.nan) for at in m.nodes or ()] for m in self.structure.members]
        search = _Search(self, sections.take(np.argsort(sections.members)), np.array(springs), sized.carried)
        return search.lowest(responses)

    @property
    def rise(self) -> float:
        """The most that a member's stiffness grows with its force, among the sections seen so far."""
        return max(tangent.rise for tangent in self._tangents.values())

    def sections(self, batch: Batch) -> Bent:
        structure, s, steel = self.structure, batch.sections, batch.group.material
        turn = structure.turns[batch.members]
        if (key := (id(batch.code), steel)) not in self._tangents:
            self._tangents[key] = Tangent(batch.code, steel)
        tangent, cos, sin = self._tangents[key], np.cos(turn) ** 2, np.sin(turn) ** 2
        mixed = np.nan_to_num(s.ixy) * np.sin(2 * turn)
        # The least inertia times the greatest, over that in the plane: a skew section bends as it likes.
        inertia = np.fmax(np.nan_to_num(s.iu * s.iv / (cos * s.ix + sin * s.iy + mixed)), 1e-6 * s.area**2)
        length = np.where(cos >= sin, batch.held.ly, batch.held.lx)
        only = replace(batch.held, lx=np.where(cos > 0.99, 1.0, length), ly=np.where(sin > 0.99, 1.0, length))
        strength = batch.code.compression(s, steel, only).value
        share = strength / (s.area * tangent.stress(length * np.sqrt(s.area / inertia)))
        share = np.clip(np.nan_to_num(share), _LEAST_SHARE, 1)
        gj = np.nan_to_num(s.j) * steel.G * tangent.elastic / steel.E
        tangents = np.full(len(turn), list(self._tangents).index(key))
        return Bent(batch.members, s.area, inertia, gj, share, tangents)

    def bars(self, sections: Bent, plates: Array, axial: Array, pull: Array | None = None) -> Bars:
        """Under `axial` [member]. `pull` is a larger tension that may yield them without tightening them."""
        members = sections.members
        force, length = axial[members], self.structure.lengths[members]
        share = np.where(
            force > NIL, 1.0, sections.share
        )  # so that round-off decides nothing in an idle member
        stress = np.maximum(np.abs(force) / share, 0 if pull is None else pull[members]) / sections.area
        ei = share * sections.inertia
        for row, tangent in enumerate(self._tangents.values()):
            ei = np.where(sections.tangent == row, ei * tangent.modulus(stress), ei)
        springs = plates[members]
        play = np.where(np.isnan(springs), self.play[members], (ei / length)[:, None] / springs)
        return Bars(length, ei, sections.gj, play, force * self.tightening(force), self._bowing[members])

    @staticmethod
    def tightening(axial: Array) -> Array:
        """The share of each force that counts."""
        return np.where(axial > 0, _TAUT, 1.0)


class _Search:
    """The least factor on the forces of any strength combination, with its vehicles anywhere."""

    def __init__(self, model: Sideways, sections: Bent, plates: Array, carried: Array) -> None:
        self._model, self._grillage, self._sections, self._plates = model, model.grillage, sections, plates
        self._structure, self._carried = model.structure, carried
        self._factor = model.structure.stability.first_order_limit
        self._state: tuple[int, Array] = -1, np.zeros(0)

    def lowest(self, responses: Iterable[Response]) -> Sway | None:
        for response in responses:
            self._try_all(response)
        return None if self._state[0] < 0 else self._sway()

    def _try_all(self, response: Response) -> None:
        structure, shared = self._structure, self._structure.sharing
        low = shared.with_others(response.axial_low) / structure.multiplier
        high = -shared.with_others(-response.axial_high) / structure.multiplier
        columns = np.flatnonzero(structure.strength)
        for roll in self._model.rolls:
            self._try_rolling(response, roll, low)
        for column in columns[np.argsort(np.minimum(low, 0).sum(axis=0)[columns], kind="stable")].tolist():
            if not structure.has_vehicles[column]:
                self._try(column, low[:, column])
            elif not self._grillage.stands(
                envelope := self._bars(low[:, column], self._factor, high[:, column])
            ):
                # With every strut at its worst and no tie tightened, the forces can only suggest the modes.
                for shape in self._grillage.modes(envelope, _MODES):
                    self._place(response, column, shape, low[:, column])

    def _try_rolling(self, response: Response, roll: Roll, low: Array) -> None:
        """Heavy members below the line would make a pendulum, which a load just above the line still overturns."""
        structure, axial = self._structure, low
        if structure.has_vehicles.any():
            placed = structure.sharing.with_others(
                response.together(structure.sharing.spread(-roll.of_force))
            )
            axial = np.where(structure.has_vehicles, placed / structure.multiplier, low)
        hanging = np.maximum(
            roll.of_weight @ self._carried * structure.weight_factor / structure.multiplier, 0
        )
        held = roll.of_force @ (axial * self._model.tightening(axial)) - hanging
        loaded = np.array([bool(each.nodal or each.spans or each.moving) for each in structure.cases])
        pushed = (axial[roll.of_force > 0] < -NIL).any(axis=0) & (loaded @ np.abs(structure.factors) > 0)
        for column in np.flatnonzero(structure.strength & pushed & (hanging > 0) & (held < 0))[:1].tolist():
            self._state, self._factor = (column, axial[:, column]), 0.0

    def _place(self, response: Response, column: int, shape: Array, axial: Array) -> None:
        structure = self._structure
        for _ in range(_PLACINGS):
            bars, strains = self._bars(axial, self._factor), self._grillage.strains(shape)
            step = 1e-3 * np.abs(bars.axial).max()
            work = (bars.energy(strains) - bars._replace(axial=bars.axial + step).energy(strains)) / step
            placed = response.together(structure.sharing.spread(work))[:, [column]]
            before, axial = axial, structure.sharing.with_others(placed)[:, 0] / structure.multiplier[column]
            if np.allclose(axial, before):
                return
            self._try(column, axial)
            shape = self._grillage.modes(self._bars(axial, self._factor), 1)[0]

    def _try(self, column: int, axial: Array) -> None:
        low, high = _LEAST_FACTOR, self._factor
        if not high or axial.min() >= 0 or self._grillage.stands(self._bars(axial, high)):
            return
        self._state = column, axial
        if not self._grillage.stands(self._bars(axial, low)):
            self._factor = 0.0
            return
        # The verdict is exact, as the factors that decide it are among those tried.
        deciding = 1.0, 1 / self._structure.problem.settings.max_ratio
        while (exact := [each for each in deciding if low < each < high]) or high > low * (1 + _TOLERANCE):
            middle = exact[0] if exact else np.sqrt(low * high)
            low, high = (middle, high) if self._grillage.stands(self._bars(axial, middle)) else (low, middle)
        self._factor = low

    def _bars(self, axial: Array, factor: float, pull: Array | None = None) -> Bars:
        factored = None if pull is None else factor * pull
        return self._model.bars(self._sections, self._plates, factor * axial, factored)

    def _sway(self) -> Sway:
        structure, (column, axial), factor = self._structure, self._state, float(self._factor)
        just_beyond = max(factor * (1 + 2 * _TOLERANCE), _LEAST_FACTOR)
        (shape,) = self._grillage.modes(self._bars(axial, just_beyond), 1)
        moves = np.abs(shape[:, 0])
        nodes = [structure.nodes[node] for node in np.flatnonzero(moves >= MOVES * moves.max())]
        check = Check(
            said("stability"),
            Message("{code}, the column curve on the whole structure", code=structure.code.title),
            structure.combinations[column].name,
            1.0,
            factor,
            "number",
            Message("λcr, with the tangent stiffness of the column curve"),
            (Term("λcr", factor),),
            sideways_at(nodes),
            aim=structure.aim,
        )
        return Sway(check, self._model, self._plates, axial / structure.aim, shape, column)


def sideways_at(nodes: list[str]) -> Message:
    return Message("sideways at {nodes}", nodes=listed(nodes))
