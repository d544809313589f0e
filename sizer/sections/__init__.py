"""Shapes, their properties from dimensions, and catalogs."""

from sizer.sections.builtups import generate
from sizer.sections.families.registry import traits
from sizer.sections.find import build_section, find_section
from sizer.sections.outlines import outline
from sizer.sections.overrides import PROPERTIES, general_section, with_properties
from sizer.sections.section import Plate, Section, SectionArray
from sizer.sections.select import list_sections, select_sections
from sizer.sections.user_catalog import read_catalog

__all__ = [
    "PROPERTIES",
    "Plate",
    "Section",
    "SectionArray",
    "build_section",
    "find_section",
    "general_section",
    "generate",
    "list_sections",
    "outline",
    "read_catalog",
    "select_sections",
    "traits",
    "with_properties",
]
