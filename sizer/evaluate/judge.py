"""The one judge of a design: a fresh analysis, then every check."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

from sizer.arrays import Array
from sizer.errors import InputError, some
from sizer.evaluate.assessment import Assessment
from sizer.evaluate.frame import FrameModel
from sizer.evaluate.joints.model import BuiltJoints, JointModel
from sizer.evaluate.limits.sideways import Sideways, Sway
from sizer.evaluate.members.checks import MemberChecks
from sizer.evaluate.ratio_limit import keeps_the_limit
from sizer.evaluate.structure.batches import Sized, size_members
from sizer.evaluate.structure.compiled import Structure
from sizer.evaluate.structure.given import given_response
from sizer.evaluate.structure.response import Reactions, Response
from sizer.evaluate.structure.shared_members import add_shared
from sizer.evaluate.structure.stocky import STUB, stocky_members, with_rigid_ends
from sizer.evaluate.truss.linear import LinearTruss
from sizer.model import Design, Problem


class Judge:
    """Holds what no design changes. `analyses` counts the factorisations of all its verdicts."""

    def __init__(self, problem: Problem, aim: float = 1.0) -> None:
        self.structure = Structure(problem, aim)
        self.analyses = 0
        self._last: tuple[object, object, Response] | None = None
        self._rigid_frames: dict[frozenset[tuple[str, str]], FrameModel] = {}
        self._aiming: Judge | None = None

    @property
    def aiming(self) -> "Judge":
        """The judge for a search. Its strength ratios are shares of `max_ratio`, so only what keeps that passes."""
        problem = self.structure.problem
        if self._aiming is None and self.structure.aim != problem.settings.max_ratio:
            self._aiming = Judge(problem, problem.settings.max_ratio)
        return self._aiming or self

    @cached_property
    def truss(self) -> LinearTruss:
        return LinearTruss(self.structure)

    @cached_property
    def frame(self) -> FrameModel:
        return FrameModel(self.structure)

    @cached_property
    def joints(self) -> JointModel:
        return JointModel(self.structure)

    @cached_property
    def sideways(self) -> Sideways:
        return Sideways(self.structure)

    def take_count(self) -> int:
        """The analyses since the count was last taken."""
        count, self.analyses = self.analyses, 0
        return count

    def respond(
        self,
        design: Design,
        joint_mass: Array | None = None,
        load_factor: float = 1.0,
        details: bool = False,
        linear: bool = False,
    ) -> Response:
        """The analysis alone. `joint_mass` is by node. With `linear`, a first-order one stands even if it sways."""
        structure = self.structure
        # A search and its fitter of joints ask for the same analysis in turn.
        weight = joint_mass.tobytes() if joint_mass is not None and joint_mass.any() else None
        asked = weight, load_factor, details, linear
        served = asked, (weight, load_factor, True, linear)
        if self._last and self._last[0] is design.groups and self._last[1] in served:
            return self._last[2]
        if not structure.dimension:
            response = given_response(structure, load_factor)
        elif not structure.is_plain_truss:
            response = self.frame.respond(design, joint_mass, load_factor, details, linear)
        elif (response := self.truss.respond(design, joint_mass, load_factor, linear)).sways:
            response = _as_truss(self.frame.respond(design, joint_mass, load_factor, details), response)
        self.analyses += response.analyses
        self._last = design.groups, asked, response
        return response

    def assess(self, design: Design, load_factor: float = 1.0, details: bool = True) -> Assessment:
        """`load_factor` scales every load. Without `details`, what only a report shows is skipped."""
        if self.structure.dimension and (missing := self._undesigned(design)):
            raise InputError(
                f"groups.{missing[0]}.section: there is nothing to check, as {some(missing)} "
                f"{'has' if len(missing) == 1 else 'have'} no section. Give one, or run `sizer size`."
            )
        sized, built = size_members(self.structure, design), self.joints.built(design)
        weight = self.joints.weights(sized, built)
        if _at_nodes(built):
            return self._assess(design, sized, built, weight, load_factor, details)
        found = self._assess(design, sized, built, None, load_factor, details)
        # Stitch plates that outweigh the factor must be borne too. The searches' bounds rest on the first verdict.
        if weight.any():
            heavier = self._assess(design, sized, built, weight, load_factor, details)
            return found if self._standing(heavier) > self._standing(found) else heavier
        return found

    def own(self, found: Assessment) -> Assessment:
        """This judge's verdict on a design that it or another has assessed."""
        return found if found.structure is self.structure else self.assess(found.design)

    def foresee(self, members: Design, joint_mass: Array | None) -> Assessment:
        """For a search: the members alone, where joints of this mass [node] are to come and check their holes."""
        found = self._assess(members, size_members(self.structure, members), {}, joint_mass, 1.0, False)
        checks = MemberChecks(self.structure, found.response, found.sized.area, self.joints.covered())
        return Assessment(
            self.structure, members, found.response, found.sized, checks, found.joints, (), found.sway
        )

    def _assess(
        self,
        design: Design,
        sized: Sized,
        built: BuiltJoints,
        joint_mass: Array | None,
        load_factor: float,
        details: bool,
    ) -> Assessment:
        structure = self.structure
        response = self.respond(design, joint_mass, load_factor, details)
        if response.buckling_lengths is not None:
            sized = size_members(structure, design, response.buckling_lengths)
        sway = self._sway(sized, self._both_orders(response, design, joint_mass, load_factor), built)
        response = add_shared(structure, response)
        if frame := self._with_stiff_joints(sized, built):
            rigid = frame.respond(design, joint_mass, load_factor, details=False, linear=True)
            self.analyses += rigid.analyses
            response = replace(response, rigid=add_shared(structure, rigid))
        joints = self.joints.check(design, built, response, sized, load_factor, details)
        checks = MemberChecks(structure, response, sized.area, self.joints.covered(joints.undesigned))
        return Assessment(structure, design, response, sized, checks, joints, self._undesigned(design), sway)

    def _standing(self, found: Assessment) -> int:
        """0: it fails. 1: it passes. 2: it also keeps the ratio limit."""
        return found.passes + (found.passes if self.structure.aim < 1 else keeps_the_limit(found))

    def _undesigned(self, design: Design) -> tuple[str, ...]:
        return tuple(group.name for group in self.structure.groups if group.name not in design.groups)

    def _both_orders(
        self, response: Response, design: Design, joint_mass: Array | None, load_factor: float
    ) -> Iterator[Response]:
        """Sway never eases a check. It might this one, as a tie that it relieves is the stiffer for that."""
        yield response
        if response.sways and self.structure.is_pin_jointed:
            yield self.respond(design, joint_mass, load_factor, linear=True)

    def _sway(self, sized: Sized, responses: Iterator[Response], built: BuiltJoints) -> Sway | None:
        # A lifted model has this in its analysis, but for the give of its joints.
        if not self.structure.has_loose_nodes or (self.structure.is_lifted and not _at_nodes(built)):
            return None
        springs = {(end.member, end.node): end.spring for end in self.joints.restraints(built)}
        return self.sideways.lowest(sized, responses, springs)

    def _with_stiff_joints(self, sized: Sized, built: BuiltJoints) -> FrameModel | None:
        """The frame that the joints make of the structure, where they hold a stocky bar stiffly."""
        structure = self.structure
        if not _at_nodes(built) or not (stocky := stocky_members(structure, sized)).any():
            return None
        stubs = stocky_members(structure, sized, STUB)
        ends = (end for end in self.joints.restraints(built) if not stubs[structure.member_index[end.member]])
        stiff = frozenset((end.member, end.node) for end in ends if end.rigid)
        if not any(stocky[structure.member_index[member]] for member, _ in stiff):
            return None
        if stiff not in self._rigid_frames:
            self._rigid_frames[stiff] = FrameModel(Structure(with_rigid_ends(structure.problem, stiff)))
        return self._rigid_frames[stiff]


def _at_nodes(built: BuiltJoints) -> bool:
    return any(joint.layout.at_node for joint in built.values())


def _as_truss(frame: Response, truss: Response) -> Response:
    """A truss's analysis of second order, in the shape of its own. Its own stands if the frame found no sway."""
    analyses = frame.analyses + truss.analyses
    if not frame.sways:
        return replace(truss, sways=False, analyses=analyses)

    def forces() -> Reactions:
        assert frame.reactions and truss.reactions
        axes = frame.displacement_high.shape[1]
        return replace(truss.reactions(), combinations=frame.reactions().combinations[:, :, :axes])

    return replace(frame, cases=truss.cases, reactions=forces, analyses=analyses)
