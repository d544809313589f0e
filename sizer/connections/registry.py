"""Every kind of joint, by the record that describes one. Findings are listed in this order."""

from collections.abc import Callable, Mapping
from typing import Any

from sizer.connections.bar_splice.kind import BarSpliceKind
from sizer.connections.bar_splice.records import BarSplices
from sizer.connections.bar_splice.runs import bar_splices
from sizer.connections.base_plate.kind import BasePlateKind
from sizer.connections.base_plate.records import BasePlate
from sizer.connections.cleats.kind import CleatKind
from sizer.connections.cleats.records import Cleats
from sizer.connections.end_plate.kind import EndPlateKind
from sizer.connections.end_plate.records import EndPlate
from sizer.connections.gusset.kind import GussetKind
from sizer.connections.gusset.records import Gusset
from sizer.connections.kind import JointKind, Setting
from sizer.connections.splice.kind import SpliceKind
from sizer.connections.splice.records import Splice
from sizer.model import Problem
from sizer.model.joints import Joint

KINDS: dict[type[Joint], Callable[[Any, Setting], JointKind[Any]]] = {
    Gusset: GussetKind,
    BarSplices: BarSpliceKind,
    BasePlate: BasePlateKind,
    Splice: SpliceKind,
    EndPlate: EndPlateKind,
    Cleats: CleatKind,
}


def all_joints(problem: Problem) -> Mapping[str, Joint]:
    """The problem's own, and those that its shop rules may call for."""
    return {**problem.joints, **bar_splices(problem)}
