"""Shapes, their properties from dimensions, and catalogs."""

from sizer.sections.section import Plate, Section, SectionArray

__all__ = ["Plate", "Section", "SectionArray"]
