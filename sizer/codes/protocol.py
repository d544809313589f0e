"""What a design code must answer. Arrays are one-dimensional, with an element for each section."""

from dataclasses import dataclass
from math import inf
from typing import Literal, Protocol

from sizer.arrays import Array, Mask, Numbers
from sizer.codes.joint_protocol import JointRules
from sizer.codes.stability_protocol import StabilityRules
from sizer.model import Limit, Material, Strength
from sizer.sections import SectionArray

Axis = Literal["x", "y"]


@dataclass(frozen=True)
class Restraint:
    """How members are held. Buckling lengths include K."""

    length: Array
    lx: Array
    ly: Array
    lz: Array
    unbraced: Array  # of the compression flange; 0: continuously braced
    stitch_spacing: Array  # of a pair's connectors
    snug_stitches: bool = False
    connected_leg: Literal["long", "short", "both"] = "long"
    box_truss: bool = False  # a single angle has the end restraint of E5(b)
    secondary: bool = False
    stiffener_spacing: float = inf
    k: Numbers = 1.0  # the K in lx and ly, for the rules that take a length without it
    unbraced_below: Array | None = None  # of the -y flange, where `unbraced` is that of the +y flange alone


class DesignCode(Protocol):
    """A standard, with its method (LRFD or ASD) settled.

    A code may leave out what `aisc360.defaults.Defaults` has.
    """

    stability: StabilityRules
    shear_yield_share: float  # of Fy
    tube_joint_clause: str  # where to find the rules for tubes welded to each other, which are not checked

    @property
    def title(self) -> str:
        """As a report prints it, such as `AISC 360-16 LRFD`."""

    @property
    def force_level(self) -> float:
        """α: the factor on loads for second-order effects, 1 in LRFD and 1.6 in ASD."""

    @property
    def joints(self) -> JointRules | None:
        """None where the code has no rules for joints."""

    def tension(self, s: SectionArray, steel: Material, net_ratio: Numbers | None) -> list[Strength]:
        """`tension-yield`, and `tension-rupture` on Ae = net_ratio × Ag unless a joint checks it (None)."""

    def compression(self, s: SectionArray, steel: Material, held: Restraint) -> Strength:
        """`compression`, by the mode that governs."""

    def detailing(
        self, s: SectionArray, steel: Material, held: Restraint, pulled: Mask, pushed: Mask, advice: bool
    ) -> list[Limit]:
        """`slenderness`, `stitch-spacing`, `plate-slenderness` and the like.

        `pulled` and `pushed` say whether a member ever sees tension and compression; seeing one more never
        eases a limit. Without `advice`, only mandatory limits are given.
        """

    def stitch_spacing(self, s: SectionArray, held: Restraint) -> Array:
        """The widest spacing of a pair's connectors that passes in tension and in compression."""

    def flexure(
        self, s: SectionArray, steel: Material, held: Restraint, axis: Axis, sagging: bool, cb: Numbers
    ) -> Strength | None:
        """`flexure-x` or `flexure-y`. `sagging` compresses the +y (or +x) side. None: no rule."""

    def shear(self, s: SectionArray, steel: Material, held: Restraint, along: Axis) -> Strength | None:
        """`shear`, for a force along y (the web) or x. None: no rule."""

    def torsion(self, s: SectionArray, steel: Material) -> Strength | None:
        """`torsion`, alone. NaN where a figure of the section is not known. None: no rule."""

    def interaction(self, s: SectionArray, axial: Array, about_x: Array, about_y: Array) -> Limit:
        """`interaction`, from the three ratios of demand to strength, against 1. It rises with each."""

    def strut_interaction(
        self, s: SectionArray, steel: Material, axial: Array, about_x: Array, about_y: Array
    ) -> Limit | None:
        """A second `interaction` for members in compression. The worse counts."""

    def squash_load(self, s: SectionArray, steel: Material) -> Array:
        """Pns, for τb in the direct analysis method."""

    def fatigue(self, category: str, cycles: float | None) -> Strength | None:
        """`fatigue`: the stress range allowed for this many cycles (None: infinite life). None: no rule."""

    def not_checked(self, s: SectionArray, pushed: bool) -> list[str]:
        """Sentences on what these rules leave out for this family."""

    def not_checked_in_bending(self, s: SectionArray, steel: Material) -> list[str]:
        """Those that concern bent members only."""
