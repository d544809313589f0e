"""Loads by name: vehicles, impact, wind and sets of combinations, whose figures lie in catalogs/loads."""

from sizer.loads.combinations import TYPES, CombinationSet, Families, expand, expand_combinations
from sizer.loads.roadway import Roadway
from sizer.loads.rules import impact, wind_expects, wind_load
from sizer.loads.vehicles import NamedVehicle, find_vehicle, read_vehicle, vehicle_names

__all__ = [
    "TYPES",
    "CombinationSet",
    "Families",
    "NamedVehicle",
    "Roadway",
    "expand",
    "expand_combinations",
    "find_vehicle",
    "impact",
    "read_vehicle",
    "vehicle_names",
    "wind_expects",
    "wind_load",
]
