"""The tables that are not read. Each is listed, unless it is known to leave the forces as they are."""

from collections.abc import Callable

from sizer.inputs.import_sentences import Lost
from sizer.inputs.sap2000.job import Job
from sizer.inputs.sap2000.records import SapRecord

# By the first words of their titles.
_READ = (
    "ACTIVE DEGREES OF FREEDOM",
    "CASE - STATIC 1",
    "COMBINATION DEFINITIONS",
    "CONNECTIVITY - FRAME",
    "FRAME AUTO MESH",
    "FRAME LOADS - DISTRIBUTED",
    "FRAME LOADS - POINT",
    "FRAME RELEASE ASSIGNMENTS",
    "FRAME SECTION ASSIGNMENTS",
    "FRAME SECTION PROPERTIES",
    "FRAME TENSION AND COMPRESSION LIMITS",
    "GROUPS",
    "JOINT COORDINATES",
    "JOINT LOADS - FORCE",
    "JOINT RESTRAINT ASSIGNMENTS",
    "JOINT SPRING ASSIGNMENTS 1",
    "LOAD CASE DEFINITIONS",
    "LOAD PATTERN DEFINITIONS",
    "MATERIAL PROPERTIES",
    "OVERWRITES",
    "PROGRAM CONTROL",
)
# Definitions count where they are assigned, and the settings of a case count with that case.
_DEFINITIONS = (
    *("AREA SECTION PROPERT", "AUTO WAVE 3", "CABLE SECTION DEFINITIONS", "CASE - ", "COORDINATE SYSTEMS"),
    *("FUNCTION - ", "HINGES DEF", "JOINT PATTERN", "LINK PROPERTY", "MASS SOURCE", "REBAR SIZES"),
    *("SECTION DESIGNER", "SOLID PROPERTY DEFINITIONS", "TENDON SECTION DEFINITIONS"),
)
_SETTINGS = (
    *("ANALYSIS OPTIONS", "AUTO COMBINATION", "DATABASE", "FRAME DESIGN PROCEDURES", "FRAME LOAD TRANSFER"),
    *("FRAME OUTPUT STATION", "GENERAL GRIDS", "GRID LINES", "NAMED ", "OPTIONS - ", "PREFERENCES"),
    *("PROJECT INFORMATION", "SECTION CUT", "TABLES AUTOMATICALLY", "BRIDGE PREFERENCES"),
)
_RESULTS = (
    *("ANALYSIS MESSAGES", "ASSEMBLED JOINT MASSES", "BASE REACTIONS", "BUCKLING FACTORS", "ELEMENT "),
    *("JOINT DISPLACEMENTS", "JOINT REACTIONS", "MATERIAL LIST", "MODAL ", "OBJECTS AND ELEMENTS"),
    "STEEL DESIGN",
)
# The fields that name a row: the object that it is about, or else what it defines.
_OBJECTS = ("Area", "Cable", "Tendon", "Link", "Solid", "Frame", "Joint")
_LABELS = (*_OBJECTS, "LoadPat", "Case", "Name", "Lane", "VehName")


def _moved(row: SapRecord) -> bool:
    offsets = [name for name in row.cells if name.startswith(("jtoffset", "offset"))]
    off_centre = not row.word("CardinalPt", "10").startswith(("10", "11")) and row.yes("Transform", True)
    return off_centre or any(map(row.number, offsets))


def _modified(row: SapRecord) -> bool:
    return any(row.number(name) != 1 for name in row.cells if "mod" in name and not name.startswith("mass"))


# Tables in which only some rows matter.
_MATTERS: dict[str, Callable[[SapRecord], bool]] = {
    "CASE - STATIC 4": lambda row: row.word("GeoNonLin", "none") != "none",
    "FRAME INSERTION POINT": _moved,
    "FRAME LOCAL AXES ASSIGNMENTS 1": lambda row: row.yes("Mirror2") or row.yes("Mirror3"),
    "FRAME OFFSET ALONG LENGTH": lambda row: row.number("RigidFactor", default=0.0) != 0,
    "FRAME PROPERTY MODIFIERS": _modified,
    "FRAME SECTION PROPERTIES 05": lambda row: True,
    "JOINT LOCAL AXES ASSIGNMENTS 1": lambda row: any(
        row.number(f"Angle{axis}", default=0.0) for axis in "ABC"
    ),
}


def list_omissions(job: Job) -> None:
    for title, rows in job.export.tables.items():
        matters = next((test for words, test in _MATTERS.items() if title.startswith(words)), None)
        if matters is None and title.startswith((*_READ, *_DEFINITIONS, *_SETTINGS, *_RESULTS)):
            continue
        for row in filter(matters, rows):
            label = next((f"{name} {row.name(name)}" for name in _LABELS if row.has(name)), f"row {row.row}")
            if row.has("LoadPat") and not label.startswith("LoadPat"):
                label += f" in {row.name('LoadPat')}"
            job.leave_out(Lost.TABLE.format(name=title), label)
