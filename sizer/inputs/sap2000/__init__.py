"""SAP2000's tables as a problem file."""

from sizer.inputs.sap2000.conversion import import_model

__all__ = ["import_model"]
