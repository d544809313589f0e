"""The lightest steel truss that passes the design code.

    import sizer
    result = sizer.size("roof.toml")
    result.mass, result.groups

The packages load on first use, so that the command line starts quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from sizer.errors import InputError

if TYPE_CHECKING:
    from sizer.api import check, load, save, selection_model, size
    from sizer.evaluate import Result
    from sizer.optimise import design_of
    from sizer.studies import compare, sweep

__version__ = "0.1.0"
__all__ = [
    "InputError",
    "Result",
    "check",
    "compare",
    "design_of",
    "load",
    "save",
    "selection_model",
    "size",
    "sweep",
]

_HOMES = {"Result": "evaluate", "compare": "studies", "design_of": "optimise", "sweep": "studies"}


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module 'sizer' has no attribute '{name}'")
    return getattr(import_module(f"sizer.{_HOMES.get(name, 'api')}"), name)


def __dir__() -> list[str]:
    return __all__
