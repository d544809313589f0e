"""Which loadings can govern, and the crooked shapes in which to try each.

The modes are those of the frame with each member at its tangent modulus. In the elastic ones the slender
members come first, although a stocky chord at the same ratio is as near to its own collapse.
"""

from math import pi

import numpy as np

BOW, LEAN = 1 / 1000, 1 / 500
MODES = 8
NEAR = 0.7  # a loading is tried if it works the frame to this share of the worst one
MOST_LOADINGS = 4


def trials(elastic, loadings):
    """Each loading that can govern with each of its shapes, as (loading, the shape's name, offsets by point)."""
    for loading, state, softening in _governing(elastic, loadings):
        _, modes = elastic.modes(state, MODES, softening)
        frame = elastic.frame
        for number in _chosen(frame, modes):
            offsets = _leaning(elastic, state, modes[number]) + _bows(frame, [modes[number], *modes])
            yield loading, f"+mode {number + 1}", offsets
            yield loading, f"-mode {number + 1}", -offsets


def _governing(elastic, loadings):
    """The worst first. Of a vehicle's places, only those that are the worst for some member."""
    states = [elastic.state(loading) for loading in loadings]
    usage = np.array([_usage(elastic, state) for state in states])
    worst_for_some = set(usage.argmax(axis=0))
    ranked = []
    for number, (loading, state) in enumerate(zip(loadings, states, strict=True)):
        if loading.name == loading.combination or number in worst_for_some:
            softening = _tangent(elastic, state)
            (factor,), _ = elastic.modes(state, 1, softening)
            ranked.append((max(usage[number].max(), 1 / max(factor, 1e-3)), loading, state, softening))
    ranked.sort(key=lambda each: -each[0])
    return [each[1:] for each in ranked[:MOST_LOADINGS] if each[0] >= NEAR * min(ranked[0][0], 1.0)]


def _usage(elastic, state):
    """Roughly how near each element is to its strength: enough to rank loadings, and no check."""
    usage = []
    for member, axial, moments in zip(elastic.members, state.axial, state.moments, strict=True):
        s, fy = member.section, member.steel.fy
        euler = pi**2 * member.steel.E * min(s.ix, s.iy * member.bays**2) / member.length**2
        strength = member.squash / np.hypot(1, member.squash / euler) if axial < 0 else member.squash
        plastic = fy * np.array([s.areas @ abs(s.y), s.areas @ abs(s.x)])
        usage.append(abs(axial) / strength + (abs(moments) / plastic).sum(axis=1).max())
    return np.array(usage)


def _tangent(elastic, state):
    """Et / E by the Column Research Council's parabola."""
    pressed = np.clip(-state.axial / [member.squash for member in elastic.members], 0.5, 0.95)
    return 4 * pressed * (1 - pressed)


def _chosen(frame, modes):
    """The lowest mode, and the next one that moves the nodes, or else the next."""
    swaying = [
        n for n, mode in enumerate(modes) if abs(mode[: len(frame.nodes)]).max() > 0.3 * abs(mode).max()
    ]
    return [0, *([n for n in swaying if n] or range(1, len(modes)))[:1]]


def _leaning(elastic, state, mode):
    """Straight members between nodes that lie as in the mode, until one that is well compressed leans 1/500."""
    pressed = {
        m for m, axial in zip(elastic.members, state.axial, strict=True) if axial <= state.axial.min() / 5
    }
    offsets, lean = np.zeros_like(mode), 0.0
    for member in elastic.frame.members:
        first, last = mode[member.points[0]], mode[member.points[-1]]
        offsets[member.points] = np.linspace(first, last, len(member.points))
        share = 1.0 if member in pressed else 0.5
        lean = max(lean, share * np.linalg.norm(member.axes[:2] @ (last - first)) / member.length)
    # A mode that leaves the nodes where they are says nothing of how they should lean.
    longest = max(member.length for member in elastic.frame.members)
    return offsets * LEAN / max(lean, 0.02 * abs(mode).max() / longest)


def _bows(frame, modes):
    """A half sine wave in each member, as in the first of these modes that bends it."""
    offsets, peaks = np.zeros_like(frame.places), [abs(mode).max() for mode in modes]
    for member in frame.members:
        if member.tension_only:
            continue
        along = np.linspace(0, 1, len(member.points))
        if member.beam and frame.plane and (member.bays > 1 or member.section.cw):
            # Sideways as well, between its braces, or it could not buckle by twisting.
            ways = [(np.cross(member.axes[2], (0, 0, 1))[None], 1), (np.eye(3)[2:], member.bays)]
        else:
            ways = [(member.axes[:2], 1)]
        for axes, waves in ways:
            wave = np.sin(pi * waves * along)
            bends = [
                axes @ (wave @ bulge(member, mode)) / peak for mode, peak in zip(modes, peaks, strict=True)
            ]
            weak = np.eye(len(axes))[0 if member.section.iy <= member.section.ix else -1]
            bend = next((each for each in bends if np.linalg.norm(each) > 0.02), weak)
            # A little across the mode too, so that no way of buckling stays perfectly straight.
            bend = bend / np.linalg.norm(bend)
            bend = np.copysign(np.maximum(abs(bend), 0.15), bend)
            offsets[member.points] += (
                np.outer(wave, bend @ axes) * BOW * member.length / waves / np.linalg.norm(bend)
            )
    return offsets


def bulge(member, translations):
    """Its points' distance from the line between its ends."""
    own = translations[member.points]
    return own - np.linspace(own[0], own[-1], len(own))
