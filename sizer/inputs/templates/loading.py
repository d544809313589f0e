"""Loads by length or by area, as forces on the patches of a surface."""

from collections.abc import Iterator

from sizer.errors import InputError, suggest
from sizer.inputs.templates.keys import SurfaceLoad
from sizer.inputs.templates.layout import Patch, Point, Skeleton


def patch_forces(layout: Skeleton, load: SurfaceLoad, spacing: float | None) -> Iterator[tuple[Patch, Point]]:
    surface = load.on.lower()
    if surface not in layout.surfaces:
        raise InputError(f"this type has no surface '{load.on}'. {suggest(load.on, layout.surfaces)}")
    if (load.per_length is None) == (load.per_area is None):
        raise InputError("give either `per_length` or `per_area`.")
    way = load.direction or ("normal" if surface == "face" else "down")
    patches = [(patch, _direction(way, patch)) for patch in layout.surfaces[surface]]
    if load.projected and not any(_seen(direction, patch) for patch, direction in patches):
        raise InputError(f"seen along this load, '{surface}' has no area. Leave out `projected`.")
    for patch, direction in patches:
        force = _resultant(load, patch, spacing) * (_seen(direction, patch) if load.projected else 1)
        yield patch, tuple(force * part for part in direction)


def _direction(name: str, patch: Patch) -> Point:
    axes = range(len(patch.inward))
    if name == "normal":
        return patch.inward
    if name == "down":
        return tuple(-1.0 if axis == axes[-1] else 0.0 for axis in axes)
    return tuple(float(axis == "xy".index(name)) for axis in axes)


def _seen(direction: Point, patch: Patch) -> float:
    return abs(sum(a * b for a, b in zip(direction, patch.inward, strict=True)))


def _resultant(load: SurfaceLoad, patch: Patch, spacing: float | None) -> float:
    if load.per_area is None:
        if patch.length is None or load.per_length is None:
            raise InputError(f"'{load.on}' is an area. Give `per_area`.")
        return load.per_length * patch.length
    if patch.area is not None:
        return load.per_area * patch.area
    if spacing is None or patch.length is None:
        raise InputError("`per_area` needs the template's `spacing`: the width that one truss carries.")
    return load.per_area * spacing * patch.length
