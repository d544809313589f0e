"""The factored loads on a frame's points, for each strength combination and each place of its vehicle."""

from dataclasses import dataclass

import numpy as np

from tests.collapse.frame import spatial

GRAVITY = 9.80665
ASD = 1.5  # φ Ω, which brings an ASD combination to the level of a factored one


@dataclass(frozen=True, eq=False)
class Loading:
    name: str
    combination: str
    forces: np.ndarray  # by point and direction


def loadings(problem, frame, joint_masses=None):
    """`joint_masses` has the kg of plates and bolts at each node."""
    static = {name: _static(case, frame, joint_masses or {}) for name, case in problem.loads.items()}
    found = []
    for combination in problem.combinations:
        if combination.limit_state not in ("strength", "all"):
            continue
        level = ASD / combination.multiplier if problem.settings.method == "asd" else 1.0
        factors = {case: level * factor for case, factor in combination.factors.items()}
        forces = sum(factor * static[case] for case, factor in factors.items())
        moving = [(factor, load) for case, factor in factors.items() for load in problem.loads[case].moving]
        if len(moving) > 1:
            raise NotImplementedError("several vehicles at once")
        found.append(Loading(combination.name, combination.name, forces))
        for factor, load in moving:
            for place, wheels in _places(load, frame):
                found.append(
                    Loading(f"{combination.name}, {place}", combination.name, forces + factor * wheels)
                )
    return found


def _static(case, frame, joint_masses):
    forces = np.zeros((len(frame.places), 6))
    for node, load in case.nodal.items():
        directions = (0, 1, 5) if frame.plane else range(6)
        forces[frame.nodes[node], list(directions[: len(load)])] += load
    members = {member.name: member for member in frame.members}
    for span in case.spans:
        member, first = members[span.member], spatial(span.force)
        if span.end is None:
            _between(forces, member, [span.start], first[None])
        else:
            _spread(forces, member, span.start, span.end, first, spatial(span.end_force or span.force))
    if case.self_weight:
        down = -GRAVITY * case.self_weight * frame.up
        for member in frame.members:
            weight = down * member.section.area * member.steel.density
            _spread(forces, member, 0, member.length, weight, weight)
        for node, mass in joint_masses.items() if case.weighs_joints else ():
            forces[frame.nodes[node], :3] += down * mass
    return forces


def _spread(forces, member, start, end, first, last):
    strips = 8 * (len(member.points) - 1)
    at = (np.arange(strips) + 0.5) / strips
    loads = (np.outer(1 - at, first) + np.outer(at, last)) * (end - start) / strips
    _between(forces, member, start + at * (end - start), loads)


def _between(forces, member, at, loads):
    stations = np.linspace(0, member.length, len(member.points))
    forces[member.points, :3] += _lever(stations, at) @ loads


def _lever(stations, at):
    """Each station's share of a load at each place. One beyond the ends loads nothing."""
    return np.array([np.interp(at, stations, unit, left=0, right=0) for unit in np.eye(len(stations))])


def _places(load, frame):
    """Each axle on each node of the path, in both directions of travel."""
    if load.on_members or load.beside or load.reversible:
        raise NotImplementedError("a vehicle that is not taken straight to one line of nodes")
    points = [frame.nodes[node] for node in load.path]
    stations = np.r_[0, np.linalg.norm(np.diff(frame.places[points], axis=0), axis=1).cumsum()]
    for train in load.vehicle.trains:
        if train.extent or train.lane:
            raise NotImplementedError("a vehicle that is more than a fixed row of axles")
        impact = load.impact if train.impact is None else train.impact
        axles, behind = load.share * (1 + impact) * np.array(train.axles), np.r_[0, np.cumsum(train.spacings)]
        for sense, heading in ((1, load.path[-1]), (-1, load.path[0])):
            for node, station in zip(load.path, stations, strict=True):
                for axle, offset in enumerate(behind, 1):
                    forces = np.zeros((len(frame.places), 6))
                    shares = _lever(stations, station + sense * (offset - behind)) @ axles
                    forces[points, :3] = np.outer(shares, spatial(load.direction))
                    yield f"axle {axle} on {node} towards {heading}", forces
