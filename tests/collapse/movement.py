"""Words for a buckling mode, or for the way a frame gives."""

import numpy as np

from tests.collapse.imperfections import bulge


def described(frame, translations):
    """Which nodes move, or which member bends, and where to."""
    nodes = np.linalg.norm(translations[: len(frame.nodes)], axis=1)
    bulges = {member: max(bulge(member, translations), key=np.linalg.norm) for member in frame.members}
    member = max(bulges, key=lambda each: np.linalg.norm(bulges[each]))
    if np.linalg.norm(bulges[member]) > nodes.max():
        return f"{member.name} bends {_way(frame, bulges[member])}"
    names = list(frame.nodes)
    most = [names[node] for node in np.argsort(-nodes)[:3] if nodes[node] >= 0.8 * nodes.max()]
    return f"{', '.join(most)} move {_way(frame, translations[nodes.argmax()])}"


def _way(frame, vector):
    axis = abs(vector).argmax()
    if frame.plane:
        return "out of the plane" if axis == 2 else f"in the plane, along {'xy'[axis]}"
    return f"along {'xyz'[axis]}"
