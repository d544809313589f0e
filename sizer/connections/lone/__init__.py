"""Base plates, splices, end plates and cleats."""

from sizer.connections.lone.base_plate import BasePlateDetail
from sizer.connections.lone.cleats import CleatDetail
from sizer.connections.lone.detail import Detail
from sizer.connections.lone.end_plate import EndPlateDetail
from sizer.connections.lone.splice import SpliceDetail
from sizer.model.lone_joints import BasePlate, Cleats, EndPlate, LoneJoint, Splice

DETAILS: dict[type[LoneJoint], type[Detail]] = {
    BasePlate: BasePlateDetail,
    Splice: SpliceDetail,
    EndPlate: EndPlateDetail,
    Cleats: CleatDetail,
}
