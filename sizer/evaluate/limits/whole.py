"""The checks of the whole structure, beyond deflection. A search fits their worst ratio to the designs it tries."""

from collections.abc import Callable, Iterable

from sizer.evaluate.structure.compiled import Structure
from sizer.evaluate.structure.response import Response
from sizer.model import Check, Design


def _stability(structure: Structure, design: Design, response: Response) -> Iterable[Check]:
    """The analysis has found it."""
    return response.checks


# A check here may not change the forces. Then every bound stays valid.
CHECKS_OF_THE_WHOLE: list[Callable[[Structure, Design, Response], Iterable[Check]]] = [_stability]
