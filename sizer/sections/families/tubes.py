"""Square, rectangular and round tubes. A closed shape hardly warps, so Cw is taken as zero."""

from math import pi

from sizer.arrays import Array
from sizer.messages import Message
from sizer.sections.family import Family, Traits, require
from sizer.sections.geometry import circle, plane_figures, ring
from sizer.sections.section import Plate, Section
from sizer.sections.torsion import closed_modulus, pipe_modulus


def _solid(h: float, b: float, r: float) -> tuple[float, float, float]:
    """A, Ix and Zx of a rectangle with rounded corners: a cross and four quarter circles."""
    flat, quarters, centre = h - 2 * r, pi * r**2, h / 2 - r
    moment = 4 * r**3 / 3
    return (
        (b - 2 * r) * h + 2 * r * flat + quarters,
        ((b - 2 * r) * h**3 + 2 * r * flat**3) / 12 + quarters * (r**2 / 4 + centre**2) + 2 * moment * centre,
        ((b - 2 * r) * h**2 + 2 * r * flat**2) / 4 + quarters * centre + moment,
    )


def _hollow(h: float, b: float, t: float, r: float) -> tuple[float, float, float]:
    outer, inner = _solid(h, b, r), _solid(h - 2 * t, b - 2 * t, max(r - t, 0.0))
    return outer[0] - inner[0], outer[1] - inner[1], outer[2] - inner[2]


def _rectangular(name: str, h: float, b: float, t: float, r: float | None = None) -> Section:
    radius = 2 * t if r is None else r
    require(min(h, b) > 3 * t, "its walls are too thick for its sides.")
    require(min(h, b) >= 2 * radius, "its corner radius is too large for its sides.")
    (area, ix, zx), (_, iy, zy) = _hollow(h, b, t, radius), _hollow(b, h, t, radius)
    middle = max(radius - t / 2, 0.0)
    enclosed = _solid(h - t, b - t, middle)[0]
    perimeter = 2 * (h + b - 2 * t) - (8 - 2 * pi) * middle
    figures = plane_figures(area, (b, h), (b / 2, h / 2), (ix, iy), (zx, zy))
    figures |= {"j": 4 * enclosed**2 * t / perimeter, "cw": 0.0}
    corners = 2 * min(max(radius, t), 1.5 * t)
    plates = Plate("wall", b - corners, t, 2, "x"), Plate("wall", h - corners, t, 2, "y")
    remark = Message(
        "{name} is in no catalog: computed with an outer corner radius of 2t. Add `sharp` for none.",
        name=name,
    )
    note = remark if r is None else ""
    family = "SHS" if h == b else "RHS"
    return Section(name, family, h, b, t, t, root=radius, plates=plates, note=note, **figures)


def _rectangular_rings(s: Section) -> list[Array]:
    def rectangle(inset: float) -> Array:
        r, right, top = max(s.root - inset, 0.0), s.b - inset, s.h - inset
        return ring([(inset, inset, r), (right, inset, r), (right, top, r), (inset, top, r)])

    return [rectangle(0.0), rectangle(s.tw)]


def round_section(name: str, family: str, d: float, t: float, plates: tuple[Plate, ...]) -> Section:
    bore = d - 2 * t
    inertia, plastic = pi * (d**4 - bore**4) / 64, (d**3 - bore**3) / 6
    figures = plane_figures(pi * (d - t) * t, (d, d), (d / 2, d / 2), (inertia, inertia), (plastic, plastic))
    wall = t if bore else d
    return Section(name, family, d, d, wall, wall, j=2 * inertia, cw=0.0, plates=plates, **figures)


def _pipe(name: str, d: float, t: float) -> Section:
    require(d > 2 * t, "its wall leaves no bore.")
    return round_section(name, "PIPE", d, t, (Plate("round", d, t, 1, "x"),))


SHS = Family(
    "SHS",
    ("h", "b", "t"),
    _rectangular,
    _rectangular_rings,
    example="SHS 100x100x4.5",
    traits=Traits(closed_modulus, skew=False, sided=False, tube=True),
    options=("r",),
    other_forms=(("b", "t"),),
    same={"h": "b", "b": "h"},
)
RHS = Family(
    "RHS",
    ("h", "b", "t"),
    _rectangular,
    _rectangular_rings,
    example="RHS 100x50x3.2",
    traits=Traits(closed_modulus, skew=False, sided=False, tube=True),
    aliases=("HOLLOW", "TUBE"),
    options=("r",),
)
PIPE = Family(
    "PIPE",
    ("d", "t"),
    _pipe,
    lambda s: [circle(s.h, s.h / 2), circle(s.h - 2 * s.tw, s.h / 2)],
    example="PIPE 114.3x4.5",
    traits=Traits(pipe_modulus, skew=False, sided=False, tube=True),
    aliases=("CHS", "PIPA", "PIPEØ", "PIPAØ"),
)
