"""What any design of a problem may be charged for."""

from collections.abc import Mapping
from typing import NamedTuple

from sizer.connections.base_plate.records import BasePlate
from sizer.connections.cleats.records import Cleats
from sizer.connections.gusset.records import Gusset
from sizer.model import Problem
from sizer.model.tariffs import PLATE


class Priced(NamedTuple):
    keys: tuple[str, ...]  # of `[prices]`
    families: frozenset[tuple[str, bool]]  # each with whether it is built up
    diameters: Mapping[str, set[float]]  # of `bolt` and of `anchor`
    has_welds: bool  # that are weighed


def priced_in(problem: Problem) -> Priced:
    groups, joints = problem.groups.values(), problem.joints.values()
    lists = {id(group.candidates): group.candidates for group in groups}
    sections = [
        each for some in (*lists.values(), (group.section for group in groups)) for each in some if each
    ]
    families = {(section.family, section.welded) for section in sections}
    families |= {("L", False) for joint in joints if isinstance(joint, Cleats)}
    rolled, seams = (any(welded == wanted for _, welded in families) for wanted in (False, True))
    stitched = any(section.is_pair for section in sections)
    plated = any(not isinstance(joint, Cleats) for joint in joints)
    plates = plated or stitched or any(group.end_plates for group in groups)
    diameters, welds = _diameters(problem), bool(problem.node_joints)
    keys = {
        "steel": True,
        "waste": True,
        "cut": rolled,
        "plate_cutting": plates or seams,
        "drilling": any(diameters.values()),
        "bolt": diameters["bolt"],
        "anchor": diameters["anchor"],
        "weld": welds or stitched,
        "seam": seams,
        "handling": True,
        "assembly": True,
        "paint": True,
        "section": sections,
        "plate_thickness": plated,
        "plate_shape": plated,
        "erection": True,
        "carbon": True,
    }
    families |= {(PLATE, False)} if plates else set()
    return Priced(tuple(key for key, used in keys.items() if used), frozenset(families), diameters, welds)


def _diameters(problem: Problem) -> dict[str, set[float]]:
    """Those on offer, and today's."""
    found: dict[str, set[float]] = {"bolt": set(), "anchor": set()}
    for name, joint in problem.joints.items():
        today = problem.given.joints.get(name)
        if isinstance(joint, Gusset):
            offers = [end for end in joint.ends.values() if not end.welded]
            layouts = [end.bolts for end in getattr(today, "ends", {}).values()]
        else:
            offers, layouts = [], [today]
        sizes = [size for offer in (joint, *offers) for size in getattr(offer, "diameters", ())]
        sizes += [size for layout in layouts if (size := getattr(layout, "diameter", 0.0))]
        found["anchor" if isinstance(joint, BasePlate) else "bolt"].update(round(size, 3) for size in sizes)
    return found
