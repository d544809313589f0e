"""What a frame adds to the result. Inside, `Response.extras` has the same shape in N and mm, with arrays.

beams.MEMBER.at                    length: the stations, from the first node
beams.MEMBER.cases.CASE.EFFECT     by station, unfactored and of first order
beams.MEMBER.envelope.FORCE.high   by station, over the strength combinations; also `low`
camber.cases                       the load cases that are taken as dead load
camber.nodes.NODE                  length: how far to raise the node
camber.members.MEMBER              length: how far to raise the middle above the line between its ends
buckling.factors.COMBINATION       the lowest elastic buckling factor, at full stiffness
buckling.combination               the one with the lowest
buckling.modes[]                   its `factor`, `description`, and `shape.NODE` with a largest movement of 1
"""

from collections.abc import Mapping
from typing import Any

import numpy as np

from sizer.analysis.frame.buckling import buckling_modes
from sizer.analysis.frame.spans import DEFLECTIONS
from sizer.arrays import Array
from sizer.evaluate.frame.layout import FrameLayout
from sizer.evaluate.frame.places import Places
from sizer.evaluate.frame.second_order import Buckling
from sizer.evaluate.frame.stability import describe_mode
from sizer.evaluate.limits.camber import node_camber
from sizer.evaluate.structure.response import StaticCase
from sizer.units import Quantity, Units

# In the order of a station's effects. Forces are about the section's axes, deflections about the member's.
_EFFECTS: dict[str, Quantity] = {
    "axial": "force",
    "moment_x": "moment",
    "moment_y": "moment",
    "shear_y": "force",
    "shear_x": "force",
    "torsion": "moment",
    "deflection_y": "length",
    "deflection_x": "length",
}
_MODES = 4


def beams(places: Places, cases: Mapping[str, Array], envelope: Array) -> dict[str, Any]:
    """`cases` are [effect, station], and `envelope` [(high, low), force, station]. Zeros are left out."""
    structure, found = places.structure, {}
    stations = np.split(np.arange(len(places)), places.member_start[1:])
    for member, rows in zip(places.members, stations, strict=True):
        extremes = _named(envelope[:, :, rows].transpose(1, 0, 2))
        found[structure.members[member].name] = {
            "at": places.fraction[rows] * structure.lengths[member],
            "cases": {case: _named(effects[:, rows]) for case, effects in cases.items()},
            "envelope": {name: {"high": high, "low": low} for name, (high, low) in extremes.items()},
        }
    return found


def camber(places: Places, cases: Mapping[str, StaticCase], effects: Mapping[str, Array]) -> dict[str, Any]:
    found, members = node_camber(places.structure.problem, cases), places.structure.members
    if found and len(places):
        sag = -sum(effects[name][DEFLECTIONS[0], :, None] for name in found["cases"])
        rise = places.by_member(places.peaked(np.asarray(sag)), 0.0)[:, 0]
        found["members"] = {members[row].name: rise[row] for row in places.members if rise[row] > 1e-6}
    return found


def buckling(layout: FrameLayout, bucklings: list[Buckling]) -> dict[str, Any]:
    structure, found = layout.structure, [each for each in bucklings if len(each.modes.factors)]
    if not found:
        return {}
    found.sort(key=lambda each: -each.modes.factors[0])
    lowest, modes = found[-1], []
    ((factors, shapes),) = buckling_modes(lowest.elastic, lowest.axial[None], _MODES)
    for factor, shape in zip(factors, shapes.T, strict=True):
        moves = layout.mesh.translations(_normalised(layout, shape))[:, : 2 if layout.plane else 3]
        nodes = dict(zip(structure.nodes, (np.round(moves, 6) + 0.0).tolist(), strict=False))
        modes.append({"factor": float(factor), "description": describe_mode(layout, shape), "shape": nodes})
    by_number = {each.combination: float(each.modes.factors[0]) for each in found}
    return {
        "factors": {structure.combinations[number].name: by_number[number] for number in sorted(by_number)},
        "combination": structure.combinations[lowest.combination].name,
        "modes": modes,
        "bows": _bows(layout, shapes[:, 0]) if modes else {},
    }


def _normalised(layout: FrameLayout, shape: Array) -> Array:
    moves = shape[~layout.mesh.turns]
    return shape / moves[np.abs(moves).argmax()]


def _bows(layout: FrameLayout, shape: Array) -> dict[str, tuple[Array, Array]]:
    """By member that is cut: shares of its length, and how far the mode takes them from the line between its ends."""
    mesh, shape = layout.mesh, _normalised(layout, shape)
    found = {}
    for member, first, last in zip(layout.structure.members, mesh.first, mesh.last, strict=True):
        if last > first:
            shares = np.append(mesh.start[first : last + 1], 1.0)
            corners = np.append(mesh.corner[first : last + 1, 0], mesh.corner[last, 1])
            points = shape[corners[:, None] + np.arange(3)]
            found[member.name] = shares, points - points[0] - np.outer(shares, points[-1] - points[0])
    return found


def frame_record(extras: Mapping[str, Any], units: Units) -> dict[str, Any]:
    """The extras as plain values in the problem's units."""
    length, record = units.factor("length"), dict(extras)
    factors = {name: units.factor(quantity) for name, quantity in _EFFECTS.items()}

    def converted(effects: Mapping[str, Any]) -> dict[str, Any]:
        return {name: _scaled(values, factors[name]) for name, values in effects.items()}

    if "beams" in extras:
        record["beams"] = {
            member: {
                "at": _scaled(each["at"], length),
                "cases": {case: converted(effects) for case, effects in each["cases"].items()},
                "envelope": converted(each["envelope"]),
            }
            for member, each in extras["beams"].items()
        }
    if extras.get("buckling"):  # the bows are for the report's drawing alone
        record["buckling"] = {key: value for key, value in extras["buckling"].items() if key != "bows"}
    if raised := extras.get("camber"):
        record["camber"] = raised | {key: _scaled(raised[key], length) for key in ("nodes", "members")}
    return record


def _named(effects: Array) -> dict[str, Array]:
    return {name: each for name, each in zip(_EFFECTS, effects, strict=False) if np.abs(each).max() > 1e-4}


def _scaled(values: Any, factor: float) -> Any:
    if isinstance(values, dict):
        return {key: _scaled(each, factor) for key, each in values.items()}
    return (np.asarray(values) / factor + 0.0).tolist()
