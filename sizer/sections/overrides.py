"""Sections from a table's figures: alone, or over those computed from dimensions."""

from dataclasses import replace
from math import isfinite, isnan, nan, sqrt

from sizer.errors import InputError, suggest
from sizer.sections.geometry import Figures, principal_axes
from sizer.sections.section import Section

# Each figure that may be given, with the power of length that it is in.
PROPERTIES = {
    **dict.fromkeys(("rx", "ry", "r_min", "cx", "cy"), 1),
    **dict.fromkeys(("area", "nominal_area"), 2),
    **dict.fromkeys(("zx", "zy"), 3),
    **dict.fromkeys(("ix", "iy", "iv", "j"), 4),
    "cw": 6,
}
_RADII = {"rx": "ix", "ry": "iy", "r_min": "iv"}
_ROUNDING = 0.03  # how far a table's rounded figures may contradict each other
_PLAUSIBLE = 2.0  # times the figure from the dimensions; beyond it a unit or an axis is mistaken


def general_section(name: str, area: float, rx: float = nan, ry: float = nan, **figures: float) -> Section:
    """A section known by its figures alone: any of `PROPERTIES`, `depth` and `width`.

    The least radius stands in for an rx or ry that is not given, which is safe.
    """
    given = _checked(name, {"area": area, "rx": rx, "ry": ry, **figures}, (*PROPERTIES, "depth", "width"))
    if "area" not in given:
        raise InputError(f"{name}: its area is missing.")
    _radii_to_inertias(name, given, area)
    for axis, size, centroid in (("ix", "depth", "cy"), ("iy", "width", "cx")):
        if "iv" in given:
            given.setdefault(axis, given["iv"])
        if size in given:
            given.setdefault(centroid, given[size] / 2)
    if "ix" in given and "iy" in given:
        given |= _axes(name, given["ix"], given["iy"], given.get("iv"), 0.0)
    return Section(name, "GENERAL", **given)


def with_properties(section: Section, name: str | None = None, **figures: float) -> Section:
    """The section with a table's figures (`PROPERTIES`) in place of its own.

    Without a `name`, the figures are added to its designation, which so still reads back.
    """
    given = _checked(name or section.name, figures, tuple(PROPERTIES))
    name = name or section.name + "".join(f" {key} {_exact(value)}" for key, value in given.items())
    _radii_to_inertias(name, given, given.get("area", section.area))
    if section.family != "GENERAL":
        _require_plausible(name, section, given)
    ix, iy = given.get("ix", section.ix), given.get("iy", section.iy)
    if given.keys() & {"ix", "iy", "iv"} and not isnan(ix + iy):
        given |= _axes(name, ix, iy, given.get("iv"), _skew(section))
    # The shear centre stays where the plates put it.
    for centroid, offset in (("cx", "x0"), ("cy", "y0")):
        if centroid in given and getattr(section, offset):
            given[offset] = getattr(section, offset) + getattr(section, centroid) - given[centroid]
    return replace(section, name=name, **given)


def _exact(value: float) -> str:
    short = f"{value:g}"
    return short if float(short) == value else repr(value).removesuffix(".0")


def _checked(name: str, figures: dict[str, float], known: tuple[str, ...]) -> Figures:
    """The figures that are given; NaN stands for one that is not."""
    for key, value in figures.items():
        if key not in known:
            raise InputError(f"{name}: '{key}' is not a section's property. {suggest(key, known)}")
        if not (isnan(value) or 1e-30 < value < 1e30 or (key == "cw" and value == 0)):
            raise InputError(f"{name}: {key} must be a positive number of a real size, not {value:g}.")
    return {key: float(value) for key, value in figures.items() if isfinite(value)}


def _radii_to_inertias(name: str, given: Figures, area: float) -> None:
    """Where a table prints both a radius and its inertia, the lesser counts."""
    for radius, inertia in _RADII.items():
        if radius in given:
            from_radius = area * given.pop(radius) ** 2
            printed = given.get(inertia, from_radius)
            if abs(sqrt(printed / from_radius) - 1) > _ROUNDING:
                raise InputError(
                    f"{name}: {radius} is not √({inertia}/area). Check their units, or give one."
                )
            given[inertia] = min(printed, from_radius)


def _require_plausible(name: str, section: Section, given: Figures) -> None:
    for key in ("area", "nominal_area", "ix", "iy", "iv", "zx", "zy", "cx", "cy", "j", "cw"):
        computed = getattr(section, "area" if key == "nominal_area" else key)
        if key not in given or not computed > 0:
            continue
        times = given[key] / computed
        # A low J or Cw is a usual, safe simplification.
        if times > _PLAUSIBLE or (times < 1 / _PLAUSIBLE and key not in ("j", "cw")):
            raise InputError(
                f"{name}: {key} is {times:.3g} times what its dimensions give. Check its unit and its axis: "
                "x is parallel to the flanges."
            )


def _skew(section: Section) -> float:
    """Ixy / √(Ix·Iy), which a table's slightly different Ix and Iy leave as it is."""
    skew = section.ixy / sqrt(section.ix * section.iy)
    return skew if abs(skew) > 1e-9 else 0.0


def _axes(name: str, ix: float, iy: float, iv: float | None, skew: float) -> Figures:
    if iv is None:
        return principal_axes(ix, iy, skew * sqrt(ix * iy))
    if iv > min(ix, iy) * (1 + _ROUNDING) ** 2:
        raise InputError(f"{name}: its least radius or inertia is more than that about x or y.")
    if iv >= min(ix, iy):
        return principal_axes(ix, iy)
    return principal_axes(ix, iy, -sqrt((ix - iv) * (iy - iv))) | {"iv": iv}
