"""What no layout of an end can undercut, in closed form, for any number of sections at once."""

from typing import NamedTuple

import numpy as np

from sizer.arrays import Array
from sizer.connections.gusset.end import End
from sizer.connections.gusset.fasteners import weld_planes
from sizer.connections.gusset.layout import EndLayout, gauges
from sizer.connections.gusset.loads import EndLoads
from sizer.connections.gusset.offer import line_counts
from sizer.connections.parts.bolts import usual_spacing

_TINY = 1e-9
_ROUND_OFF = 1e-5


class Rough(NamedTuple):
    """Each is the least of any layout that passes, and they need not be of the same."""

    lap: Array  # [plate, end]
    price: Array  # of all but the gussets and fillers
    packing: Array  # [end]: the price of each mm of filler


def rough(ends: End, loads: EndLoads, plates: Array) -> Rough:
    """Of a stack's ends. The fasteners alone count, in as many lines as the ply could hold."""
    thickness, nothing = plates[:, None], np.zeros((len(plates), np.size(ends.attachment.width)))
    if ends.bolted:
        layouts = [_fewest_bolts(ends, diameter, loads, thickness) for diameter in ends.fastening.diameters]
    else:
        each_mm = ends.rules.plate_shear_rupture(ends.plate_steel, thickness).value * weld_planes(ends)
        length = loads.of("either").need / np.maximum(each_mm, _TINY) * (1 - _ROUND_OFF)
        layouts = [EndLayout(ends, weld_length=length)]
    prices = [(each.price(thickness, 0.0) + nothing, each.price(thickness, 1.0)) for each in layouts]
    return Rough(
        np.min([each.lap + nothing for each in layouts], axis=0),
        np.min([bare for bare, _ in prices], axis=0),
        np.min([packed - bare for bare, packed in prices], axis=(0, 1)),
    )


def _fewest_bolts(ends: End, diameter: float, loads: EndLoads, thickness: Array) -> EndLayout:
    """Its lines need not be a whole number."""
    rules, bolt, side, held = ends.rules, ends.bolt(diameter), ends.gusset_side, ends.attachment
    plies = (
        (thickness * (1 + ends.splice_plates), ends.plate_steel),
        (ends.ply(thickness) * held.plies_on_gusset, ends.ply_steel()),
    )
    one = [(loads.of("either", side), rules.bolt_shear(bolt, ends.planes))]
    one += [(loads.of("either"), rules.bearing(bolt, *ply, np.inf)) for ply in plies]
    if ends.fastening.slip_critical != "never":
        one.append((loads.of("slip", side), rules.slip(bolt, ends.planes, ends.fastening.surface)))
    counts = line_counts(ends)[:, None]
    tight, wide = gauges(ends, diameter, counts)
    lines, bolts = np.where(tight <= wide, counts, counts[0]).max(axis=0), 2 * counts[0]
    for load, strength in one:
        needed = load.need / np.maximum(strength.value, _TINY) / held.faces
        bolts = np.maximum(bolts, np.ceil(needed * (1 - _ROUND_OFF)))
    rows = np.maximum(np.ceil(bolts / lines), 2.0)
    return EndLayout(ends, diameter, *usual_spacing(diameter, ends.spacing(diameter)), bolts / rows, rows)
