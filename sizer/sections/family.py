"""What a family of shapes must supply to be built, named, read and drawn."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import lru_cache

from sizer.arrays import Array
from sizer.errors import InputError
from sizer.sections.section import Section, SectionArray


@dataclass(frozen=True)
class Traits:
    """What an analysis may ask of a family. Each default claims nothing in the section's favour."""

    torsional_modulus: Callable[[SectionArray], Array] | None = None  # torque over the largest shear stress
    skew: bool = True  # x and y are not its principal axes
    sided: bool = True  # it may be weaker under one sense of a moment
    hangs: bool = False  # like a cable, so that its own weight does not bend it
    tube: bool = False  # it may be welded straight to the wall of another
    lapped: bool = False  # it lies on one face of a gusset, and its own rules leave that out


@dataclass(frozen=True)
class Family:
    """One shape, such as the tee.

    `build(name, **dimensions)` raises InputError for a shape that cannot exist. `rings(section)` gives
    its outline from the bottom left: anticlockwise, followed by any holes.
    """

    code: str
    dimensions: tuple[str, ...]  # in the order of a designation
    build: Callable[..., Section]
    rings: Callable[[Section], list[Array]]
    example: str
    traits: Traits = Traits()
    aliases: tuple[str, ...] = ()  # other prefixes of a designation, in capitals
    options: tuple[str, ...] = ()  # dimensions that have a default
    other_forms: tuple[tuple[str, ...], ...] = ()  # other lists of numbers that a designation may give
    same: Mapping[str, str] = field(default_factory=dict)  # a dimension that those leave out, and its twin
    separators: str = "xxxx"  # between the numbers of its name

    def name(self, dimensions: Mapping[str, float]) -> str:
        """The designation that reads back as these dimensions."""
        name = f"{self.code} {number_text(dimensions[self.dimensions[0]])}"
        for separator, key in zip(self.separators, self.dimensions[1:], strict=False):
            name += separator + number_text(dimensions[key])
        for key in self.options:
            if key in dimensions:
                name += f" {key} {number_text(dimensions[key])}"
        return name


@lru_cache(maxsize=4096)
def number_text(value: float) -> str:
    return f"{value:.6f}".rstrip("0").rstrip(".")


def require(possible: bool, otherwise: str) -> None:
    if not possible:
        raise InputError(otherwise)
