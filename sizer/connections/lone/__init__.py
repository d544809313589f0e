"""Base plates, splices, end plates and cleats."""

from sizer.connections.base_plate.checks import BasePlateDetail
from sizer.connections.cleats.checks import CleatDetail
from sizer.connections.end_plate.checks import EndPlateDetail
from sizer.connections.parts.detail import Detail
from sizer.connections.splice.checks import SpliceDetail
from sizer.model.lone_joints import BasePlate, Cleats, EndPlate, LoneJoint, Splice

DETAILS: dict[type[LoneJoint], type[Detail]] = {
    BasePlate: BasePlateDetail,
    Splice: SpliceDetail,
    EndPlate: EndPlateDetail,
    Cleats: CleatDetail,
}
