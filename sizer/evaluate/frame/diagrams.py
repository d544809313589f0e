"""Forces and deflections along the members: of static loads alone, and with vehicles."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np

from sizer.analysis.frame.spans import AXIAL, DEFLECTIONS, MOMENTS, SHEARS, TORSION
from sizer.arrays import Array, Indices, Mask
from sizer.evaluate.frame.flanges import Flanges
from sizer.evaluate.frame.properties import Properties
from sizer.evaluate.frame.rows import ForceRows
from sizer.evaluate.frame.runs import Run
from sizer.evaluate.frame.traffic import Worst
from sizer.messages import joined
from sizer.units import Units

FORCES = 6  # the effects that are forces come first
_LEAST_SPARE = 0.05  # of a member's Euler load
_STRAIGHT = 0.01  # a diagram this near to a line, by its largest moment, has no load across it

RunColumns = tuple[Run, Array, Indices]  # a run, its effects, and the columns that are wanted


class Criteria:
    """Sums of forces [piece, criterion, force] that vehicles are placed to make largest."""

    def __init__(self, properties: Properties) -> None:
        self._properties, self._plane = properties, properties.layout.plane
        part = properties.of_piece
        self._cos, self._sin = properties.cos[part], properties.sin[part]
        self._area = properties.area[part]
        self._moduli = properties.figure("sx")[part], properties.figure("sy")[part]

    @cached_property
    def stresses(self) -> Array:
        """[piece, (tension or compression) × corner, force]: the stresses at the corners of the section."""
        corners = self._corners(1 / self._area, 1 / self._moduli[0], 1 / self._moduli[1])
        return np.concatenate([corners, -corners], axis=1)

    @cached_property
    def strength(self) -> Array:
        """Each force alone, either way, and then each face of the interaction surface."""
        unit = np.broadcast_to(np.eye(FORCES), (len(self._area), FORCES, FORCES))
        alone = unit[:, AXIAL], *self._axes(unit, MOMENTS), *self._axes(unit, SHEARS)
        if not self._plane:
            alone += (unit[:, TORSION],)
        tension, compression, x, y = self._properties.piece_strengths
        faces = [
            self._corners(sign * axial * np.ones(len(x)), bending * pc / x, bending * pc / y)
            for axial, bending, _ in self._properties.structure.stability.interaction_faces
            for sign, pc in ((1, tension), (-1, compression))
        ]
        return np.concatenate([np.stack(alone, axis=1), -np.stack(alone, axis=1), *faces], axis=1)

    @property
    def moment_rows(self) -> list[int]:
        """The criteria of `strength` that are one moment alone."""
        return [1, 4] if self._plane else [1, 2, 7, 8]

    def _axes(self, unit: Array, effects: tuple[int, int]) -> list[Array]:
        x, y = unit[:, effects[0]], unit[:, effects[1]]
        return [self._cos[:, None] * x + self._sin[:, None] * y] if self._plane else [x, y]

    def _corners(self, axial: Array, x: Array, y: Array) -> Array:
        if self._plane:
            x = np.where(self._cos != 0, np.sign(self._cos) * x, 0)
            y = np.where(self._sin != 0, np.sign(self._sin) * y, 0)
        signs = [(1, 1), (-1, -1)] if self._plane else list(product((1, -1), repeat=2))
        corners = np.zeros((len(axial), len(signs), FORCES))
        corners[:, :, AXIAL] = axial[:, None]
        corners[:, :, MOMENTS] = np.column_stack([x, y])[:, None] * signs
        return corners


@dataclass(frozen=True)
class Placed:
    """One vehicle at the worst position for each criterion at each station."""

    factors: Array  # [column]
    forces: Array  # [station, criterion, force]
    worst: Worst  # by reached anchor × criterion
    reached: Indices

    def describe(self, anchor: int, criterion: int, units: Units) -> str:
        at = np.flatnonzero(self.reached == anchor)
        return self.worst.describe(at[0] * self.forces.shape[1] + criterion, units) if len(at) else ""


class Diagrams:
    """Some columns of effects [effect, station, column], about the sections' axes, with their vehicles."""

    def __init__(
        self, properties: Properties, criteria: Criteria, flanges: Flanges, parts: list[RunColumns]
    ) -> None:
        """The parts' runs share their influence lines, and the order of their moments."""
        self._properties, self._criteria, self._places = properties, criteria, properties.places
        self._structure, self._flanges, first = properties.structure, flanges, parts[0][0]
        self.effects = np.concatenate([effects[:, :, columns] for _, effects, columns in parts], axis=2)
        self.combination = np.concatenate([run.combination[columns] for run, _, columns in parts])
        self._labels = [run.labels[column] for run, _, columns in parts for column in columns]
        self._bowed_by = [run.bowed_by for run, _, columns in parts for _ in columns]
        self._needs_b1 = first.needs_b1
        self._crossings = [each for each in first.crossings if each.route.factors[self.combination].any()]

    def rows(self) -> Iterator[ForceRows]:
        """Every station under static loads. Under vehicles, the station that is worst for each criterion."""
        cb, cm = self._cb(), self._cm()
        busy = self._busy[self._places.piece]
        forces = self.effects[:FORCES].copy()
        for moment in MOMENTS:
            forces[moment] = self._places.peaked(forces[moment]) if forces[moment].any() else 0
        station, column = np.nonzero(~busy)
        figures = forces[:, station, column], cb[station, column], cm[self._places.piece[station], column]
        yield ForceRows(station, self.combination[column], *figures, lambda row: self._labels[column[row]])
        if busy.any():
            yield self._moving_rows(np.ones(len(self._busy)) if self._needs_b1 else self._skew * 1.0)

    def envelope(self) -> Array:
        """[(high, low), force, station, column]"""
        found = np.array([self.effects[:FORCES]] * 2)
        for side, sign in zip(found, (1, -1), strict=True):
            for effect in range(FORCES):
                side[effect] += sign * self._added(effect, sign)
        return found

    def sag(self) -> Array:
        """[station, column]. Vehicles count on members with a limit, at their worst for each direction."""
        limited = self._places.layout.sag_limited[self._places.member]
        squares = np.zeros(self.effects.shape[1:])
        for effect in DEFLECTIONS[: 1 if self._places.layout.plane else 2]:
            sides = [way * self.effects[effect] + self._added(effect, way, limited) for way in (1, -1)]
            squares += np.maximum(*(side + self._places.overshoot(side) for side in sides)) ** 2
        return np.sqrt(squares)

    def stress_range(self) -> Array:
        """[station, column]: from no load to both extremes, at the worst corner."""
        weights = self._criteria.stresses
        known = np.nan_to_num(weights)
        scores = np.matmul(*self._score_terms(known, list(self._placed(known))))
        scores += self._rise(scores)
        ranges = np.maximum(scores, 0).reshape(len(scores), 2, -1, scores.shape[2]).sum(axis=1).max(axis=1)
        # Without a section modulus there is no stress, and so no pass.
        return np.where(np.isnan(weights.sum(axis=(1, 2)))[self._places.piece, None], np.inf, ranges)

    @cached_property
    def _lines(self) -> list[Array]:
        """By crossing: [effect, reached anchor, point], about the sections' axes."""
        return [
            self._properties.to_section(
                each.effects.take(each.reached, axis=1), each.roads.anchors[each.reached]
            )
            for each in self._crossings
        ]

    @cached_property
    def _busy(self) -> Mask:
        """[piece, column]: whether a vehicle acts on it."""
        places = self._places
        busy = np.zeros((len(places.piece_start), len(self.combination)), dtype=bool)
        for crossing, lines in zip(self._crossings, self._lines, strict=True):
            peaks = np.abs(lines[:FORCES]).max(axis=2)
            felt = peaks[[AXIAL, *SHEARS]].max(axis=0) + 1e-3 * peaks[list(MOMENTS)].max(axis=0)
            pieces = places.piece[
                crossing.roads.anchors[crossing.reached[felt > 1e-9 * felt.max(initial=0.0)]]
            ]
            busy[pieces] |= crossing.route.factors[self.combination] != 0
        return busy

    @cached_property
    def _skew(self) -> Mask:
        """[piece]: in a plane model, a section that also bends out of the plane, which P-δ does not see."""
        properties, part = self._properties, self._properties.of_piece
        turned = properties.cos[part] * properties.sin[part] != 0
        return properties.layout.plane & (turned | (properties.figure("alpha")[part] != 0))

    def _added(self, effect: int, way: int, wanted: Mask | None = None) -> Array:
        """[station, column]: the most that vehicles add to one effect, times the sign `way`."""
        added = np.zeros(self.effects.shape[1:])
        for crossing, lines in zip(self._crossings, self._lines, strict=True):
            between, anchors = crossing.between, crossing.roads.anchors[crossing.reached]
            chosen = lines[effect] * (way if wanted is None else way * wanted[anchors, None])
            for sign, factors in crossing.signs(self.combination):
                added += np.outer(between @ Worst(crossing.route, sign * chosen).value, factors)
        return added

    def _placed(self, weights: Array) -> Iterator[Placed]:
        for crossing, effects in zip(self._crossings, self._lines, strict=True):
            reached, by_anchor = crossing.reached, effects[:FORCES].transpose(1, 0, 2)
            for sign, factors in crossing.signs(self.combination):
                own = sign * weights[self._places.piece[crossing.roads.anchors[reached]]]
                if (key := (sign, own.shape, own.tobytes())) not in crossing.placings:
                    lines = own @ by_anchor
                    worst = Worst(crossing.route, lines.reshape(-1, lines.shape[2]))
                    forces = worst.weights.reshape(lines.shape) @ (sign * by_anchor.mT)
                    spread = crossing.between @ forces.reshape(len(forces), weights[0].size)
                    crossing.placings[key] = spread.reshape(len(spread), -1, FORCES), worst
                yield Placed(factors, *crossing.placings[key], reached)

    def _score_terms(self, weights: Array, placed: list[Placed]) -> tuple[Array, Array]:
        """[station, criterion, term] and [station, term, column], whose product is each criterion's value."""
        weights, static = weights[self._places.piece], self.effects[:FORCES].transpose(1, 0, 2)
        values = [np.einsum("scf,scf->sc", weights, each.forces)[:, :, None] for each in placed]
        factors = [np.broadcast_to(each.factors, (len(static), 1, len(each.factors))) for each in placed]
        return np.concatenate([weights, *values], axis=2), np.concatenate([static, *factors], axis=1)

    def _rise(self, scores: Array) -> Array:
        return self._places.overshoot(scores.reshape(len(scores), -1), envelope=True).reshape(scores.shape)

    def _moving_rows(self, cm: Array) -> ForceRows:
        places, weights, alone = self._places, self._criteria.strength, self._criteria.moment_rows
        placed = list(self._placed(weights))
        left, right = self._score_terms(weights, placed)
        # Between stations a moment may rise further: [station, moment alone, column]. It adds to every
        # criterion that holds that moment with that sign.
        rise = self._rise(left[:, alone] @ right)
        shares = np.maximum(weights @ weights[:, alone].transpose(0, 2, 1), 0)
        left = np.concatenate([left, shares[places.piece]], axis=2)
        right = np.concatenate([right, rise], axis=1)
        pieces = zip(places.piece_start.tolist(), places.piece_end.tolist(), strict=True)
        best = np.array([a + (left[a : b + 1] @ right[a : b + 1]).argmax(axis=0) for a, b in pieces])
        piece, criterion, column = np.nonzero(np.broadcast_to(self._busy[:, None], best.shape))
        station = best[piece, criterion, column]
        forces, line = self.effects[:FORCES, station, column].T, station * weights.shape[1] + criterion
        for each in placed:
            forces = forces + each.factors[column, None] * each.forces.reshape(-1, FORCES).take(line, axis=0)
        raised = rise[station, :, column] * (shares[piece, criterion] > 0)
        for row, each in zip(alone, raised.T, strict=True):
            forces[:, MOMENTS] += each[:, None] * weights[piece, row][:, MOMENTS]
        forces[:, MOMENTS] *= self._further_bow(piece, column, forces[:, AXIAL])
        nearest, units = self._crossings[0].roads.nearest, self._structure.problem.units

        def cause(row: int) -> str:
            line = nearest[station[row]], criterion[row], units
            vehicles = [each.describe(*line) for each in placed if each.factors[column[row]]]
            return joined(filter(None, [*vehicles, self._labels[column[row]]]), "; ")

        given = np.nan_to_num(self._flanges.given_cb[places.member[station]], nan=1.0)
        return ForceRows(station, self.combination[column], forces.T, given, cm[piece], cause)

    def _further_bow(self, piece: Indices, column: Indices, axial: Array) -> Array:
        """[row, (x, y)]: P-δ of the compression beyond that which the analysis amplified the moments with."""
        if all(each is None for each in self._bowed_by):
            return np.ones((len(piece), 2))
        properties, structure = self._properties, self._structure
        member, part = self._places.piece_member[piece], properties.of_piece[piece]
        unbowed = np.full(len(structure.members), -np.inf)
        used = np.array([unbowed if each is None else each for each in self._bowed_by])
        per_inertia = np.pi**2 * structure.modulus / structure.lengths**2
        euler = structure.stability.stiffness_factor * per_inertia[member, None] * properties.inertia[part]
        level = structure.levels[self.combination[column]]
        before, now = (
            np.clip(1 + np.nan_to_num((level * each)[:, None] / euler, neginf=-1), _LEAST_SPARE, 1)
            for each in (used[column, member], axial)
        )
        return np.maximum(before / now, 1)

    def _cb(self) -> Array:
        """[station, column]"""
        given, moment = self._flanges.given_cb[self._places.member, None], self.effects[MOMENTS[0]]
        return np.where(np.isnan(given), self._flanges.cb(moment, moment), given)

    def _cm(self) -> Array:
        """[piece, column]: Cm by the end moments, or 1 under a load across the member."""
        places, structure = self._places, self._structure
        if not self._needs_b1:
            return np.outer(self._skew, np.ones(len(self.combination)))
        member = places.piece_member
        cm = np.zeros((len(member), len(self.combination)))
        for axis, effect in enumerate(MOMENTS):
            moment = self.effects[effect]
            first, last = moment[places.piece_start], moment[places.piece_end]
            line = first[places.piece] + (last - first)[places.piece] * places.fraction[:, None]
            largest = np.maximum(np.abs(first), np.abs(last))
            straight = np.maximum.reduceat(np.abs(moment - line), places.piece_start) <= _STRAIGHT * largest
            # The end moments tell the diagram over the buckling length only if that is the member's own.
            own = (np.isclose(structure.buckling[:, axis], structure.lengths) & ~places.overhangs)[member]
            formula = structure.stability.equivalent_moment(first * last / np.maximum(largest, 1e-100) ** 2)
            bent = np.maximum.reduceat(np.abs(moment), places.piece_start) > 1
            cm = np.maximum(cm, np.where(straight & own[:, None], formula, 1.0) * bent)
        return cm
