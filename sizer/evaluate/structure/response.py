"""What an analysis found, in the one form that the checks read."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from sizer.arrays import Array, Indices
from sizer.evaluate.structure.sensitivities import Sensitivities, Target
from sizer.model import Check


@dataclass(frozen=True)
class Bending:
    """Concurrent forces in members that bend: a row for each member, combination and place that may govern.

    Moments and shears are about and along the section's axes. A positive moment compresses the +y side
    (`moment_x`) or the +x side (`moment_y`). Tension is positive.
    """

    member: Indices
    combination: Indices
    axial: Array
    moment_x: Array
    moment_y: Array
    shear_y: Array
    shear_x: Array
    torsion: Array
    cb: Array
    cm: Array  # for the amplification of moments; 0 where the moments are of second order already
    position: Callable[[int], str]  # a row's place along the member, and the vehicle's


@dataclass(frozen=True)
class StaticCase:
    """One static load case, unfactored and of first order."""

    forces: Array  # [member]
    displacements: Array  # [node, axis]
    reactions: Array  # [node, axis], followed by the moments in a frame


@dataclass(frozen=True)
class Reactions:
    """With the vehicles at their worst for each figure: [(high, low), support, direction], as in `StaticCase`."""

    cases: Mapping[str, Array]  # those that have vehicles; unfactored and of first order
    combinations: Array  # and by combination last


@dataclass(frozen=True)
class Response:
    """Members, nodes and combinations are in the problem's order. `high` and `low` are the envelope."""

    axial_high: Array  # [member, combination]
    axial_low: Array
    displacement_high: Array  # [node, axis, combination]
    displacement_low: Array
    cases: Mapping[str, StaticCase]
    # Where the vehicles stand for (member, combination, whether the high force is meant).
    position: Callable[[int, int, bool], str]
    # The envelope (high, low), each [row, combination], of sums of axial forces: sparse [row, member] in.
    combined: Callable[[Any], tuple[Array, Array]]
    # Axial forces [member, combination] that act together, and make their sum by these weights [member] largest.
    # Only those of the strength combinations are sure to be given.
    together: Callable[[Array], Array]
    leaning: Array | None = None  # as `axial_low`, in each part that a shared member stands in
    reactions: Callable[[], Reactions] | None = None
    bending: Bending | None = None
    sag: Array | None = None  # [member, combination]: largest deflection from its line in `sag_lines`
    stress_range: Array | None = None  # [member, combination], with bending; None: the axial range serves
    buckling_lengths: Array | None = None  # [member, (x, y)] from a buckling analysis; NaN where none
    member_checks: Mapping[str, tuple[Check, ...]] = field(default_factory=dict)  # such as of end plates
    checks: tuple[Check, ...] = ()  # of the whole, such as stability
    sways: bool = False  # so much that a first-order analysis does not stand alone
    rigid: "Response | None" = None  # with the stiff joints rigid, for members too stocky for pins
    # Of a frame, from the factorisations in hand: of these deflections, and of the forces in parts of these ratios.
    sensitivities: Callable[[Sequence[Target], Array | None], Sensitivities] | None = None
    extras: Mapping[str, Any] = field(default_factory=dict)  # for the result: diagrams, camber, buckling
    warnings: tuple[str, ...] = ()
    not_checked: tuple[str, ...] = ()
    analyses: int = 1  # factorisations of a stiffness matrix


def of_forces(high: Array, low: Array, bending: Bending | None) -> Response:
    """Of forces that no analysis gave: nothing moves, and no vehicle stands anywhere."""
    moves = np.zeros((0, 0, high.shape[1]))

    def combined(sums: Any) -> tuple[Array, Array]:
        return sums @ high, sums @ low

    return Response(
        high, low, moves, moves, {}, lambda *_: "", combined, lambda _: low, bending=bending, analyses=0
    )
