"""Problem files, templates and SAP2000 models."""

from sizer.inputs.reader import load, vary
from sizer.inputs.saving import save
from sizer.inputs.source import Source, fingerprint

__all__ = ["Source", "fingerprint", "load", "save", "vary"]
