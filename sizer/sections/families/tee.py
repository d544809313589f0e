"""The tee, cut from a wide flange or welded from two plates."""

from sizer.arrays import Array
from sizer.messages import Message
from sizer.sections.family import Family, Traits, require
from sizer.sections.geometry import mirrored, polygon_figures, ring
from sizer.sections.section import Plate, Section
from sizer.sections.torsion import open_modulus, plate_j, tee_junction_j


def _outline(h: float, b: float, tw: float, tf: float, r: float) -> Array:
    return ring(mirrored([(tw / 2, 0, 0), (tw / 2, h - tf, r), (b / 2, h - tf, 0), (b / 2, h, 0)], b))


def _build(name: str, h: float, b: float, tw: float, tf: float, r: float | None = None) -> Section:
    require(h - tf > tw, "its flange leaves no room for a stem.")
    require(b > max(tw, tf), "its flange is no wider than its plates are thick.")
    root = r or 0.0
    figures = polygon_figures(_outline(h, b, tw, tf, root))
    figures["j"] = plate_j(b, tf, 2) + plate_j(h - tf, tw, 1) + tee_junction_j(tw, tf, root)
    figures["cw"] = (b * tf) ** 3 / 144 + ((h - max(tf, tw) / 2) * tw) ** 3 / 36
    figures["y0"] = h - tf / 2 - figures["cy"]
    plates = Plate("flange", b / 2, tf, 2, "x"), Plate("stem", h, tw, 1, "y")
    remark = Message("{name} is in no catalog: taken as two welded plates, with no fillets.", name=name)
    note = remark if r is None else ""
    return Section(name, "T", h, b, tw, tf, root=root, welded=root == 0, plates=plates, note=note, **figures)


TEE = Family(
    "T",
    ("h", "b", "tw", "tf"),
    _build,
    lambda s: [_outline(s.h, s.b, s.tw, s.tf, s.root)],
    example="T 100x200x8x12",
    traits=Traits(open_modulus, skew=False, lapped=True),
    aliases=("TEE", "CT", "TBEAM"),
    options=("r",),
)
