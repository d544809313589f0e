"""The tables of a whole file, and of one part of it."""

from typing import Annotated, Any, Literal

from pydantic import Field, field_validator

from sizer.expressions import as_list
from sizer.inputs.fields import (
    Clearance,
    Count,
    Flag,
    KeyTable,
    Keyword,
    Listed,
    Name,
    Names,
    Positive,
    Raw,
    Short,
    Text,
    number,
    short,
)
from sizer.inputs.schema.loading import CombinationTable, DeflectionTable, LoadTable, SetTable
from sizer.inputs.schema.prices import PricesTable
from sizer.inputs.schema.slenderness import SlendernessEntry
from sizer.inputs.schema.steel import CatalogTable, MaterialTable
from sizer.inputs.schema.structure import GroupTable, MemberTable, Point, SupportEntry, TablesTable
from sizer.model.problem import Dimension
from sizer.units import unit_name

Offset = Annotated[float, number("section")]


class UnitsTable(KeyTable):
    """What bare numbers mean, in the file and in the result."""

    length: Text = "m"
    force: Text = "kN"
    section: Text = "mm"
    stress: Text = "MPa"
    mass: Text = "kg"

    @field_validator("*")
    @classmethod
    def _known(cls, unit: str, info: Any) -> str:
        return unit_name(unit, info.field_name)


class DesignTable(KeyTable):
    code: Text = "aisc360-16"
    method: Annotated[Literal["lrfd", "asd"], Keyword] = "lrfd"
    objective: Annotated[Literal["mass", "cost", "carbon"], Keyword] = "mass"
    """What `size` minimises."""
    max_ratio: Annotated[float, number(above=0, most=1)] = 1.0
    """`size` keeps every strength ratio at or below this, and `check` warns above it."""
    slenderness: SlendernessEntry = True
    """Whether the limits that the code only advises are kept; or "arema", or limits of your own."""
    least_thickness: Clearance = 0.0
    own_weight_bending: Flag | None = None
    """Of bars. Unless given, it is checked where it matters."""
    stability: Annotated[Literal["first-order", "effective-length", "direct"], Keyword] = "first-order"
    k_from_buckling: Flag = False
    lift: Flag = False
    """Analyse a plane model in space, held sideways only at its braced nodes."""
    failure_load: Flag = False
    """Also find the load factor at which the design first fails."""
    fatigue_cycles: Positive | None = None
    """Infinite life unless given."""
    combinations: Annotated[SetTable, short("set", "string")] | None = None
    """A named set, which the file's own combinations add to."""


class VarietyTable(KeyTable):
    """At most this many different sections."""

    groups: Names | None = None
    max: Count


class SizeLimitTable(KeyTable):
    """A range for one dimension of the sections."""

    groups: Names | None = None
    dimension: Annotated[Dimension, Keyword]
    min: Clearance | None = None
    max: Clearance | None = None


class FitTable(KeyTable):
    """min <= each outer group's dimension - each inner group's dimension <= max."""

    inner: Names
    inner_dimension: Annotated[Dimension, Keyword]
    outer: Names
    outer_dimension: Annotated[Dimension, Keyword]
    min: Offset = 0.0
    max: Offset | None = None


class Content(KeyTable):
    """What a file and each of its parts may hold."""

    nodes: dict[Name, Point] = Field(default_factory=dict)
    """Two coordinates: plane, y up. Three: space, z up."""
    supports: dict[Name, SupportEntry] = Field(default_factory=dict)
    braced: Names | None = None
    """The nodes of a plane model that are held out of its plane."""
    groups: dict[Name, GroupTable] = Field(default_factory=dict)
    members: dict[Name, MemberTable] = Field(default_factory=dict)
    loads: dict[Name, LoadTable] = Field(default_factory=dict)
    deflection_limits: Annotated[list[DeflectionTable], Listed] = Field(default_factory=list)
    tables: TablesTable | None = None


def _equal_shares(given: Any) -> Any:
    return given if isinstance(given, dict) else {str(name): 1 for name in as_list(given)}


class PartContent(Content):
    """A model of its own, whose names become PART/NAME."""

    count: Count = 1
    """How often it stands in the structure."""
    flat: Flag = False
    """It lies level, so its weight does not act in its plane."""
    weight_to: Annotated[dict[Name, Positive], Short(_equal_shares, ("string", "array"))] = Field(
        default_factory=dict
    )
    """The nodes of other parts that carry its weight: a list, or a table of their proportions."""


class FileContent(Content):
    format: Annotated[Literal[1], Keyword] = 1
    title: Text = ""
    not_checked: Annotated[list[Text], Listed] = Field(default_factory=list)
    """Lines for the result, on what the model leaves out."""
    units: UnitsTable | None = None
    parameters: dict[str, Raw] = Field(default_factory=dict)
    """Used by name in any number, and as {name} in any text."""
    design: DesignTable = Field(default_factory=DesignTable)
    prices: PricesTable | None = None
    materials: dict[Name, Annotated[MaterialTable, short("grade", "string")]] = Field(default_factory=dict)
    catalogs: dict[Name, CatalogTable] = Field(default_factory=dict)
    vehicles: dict[Name, dict[str, Any]] = Field(default_factory=dict)
    """In the shape of the files in catalogs/loads/vehicles."""
    combinations: dict[Name, CombinationTable] = Field(default_factory=dict)
    """With none, each load case stands alone for all limits."""
    variety: Annotated[list[VarietyTable], Listed] = Field(default_factory=list)
    size_limits: Annotated[list[SizeLimitTable], Listed] = Field(default_factory=list)
    fits: Annotated[list[FitTable], Listed] = Field(default_factory=list)
