"""End plates, checked as short flat bars under the forces that the analysis found in them."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from sizer.arrays import Array
from sizer.evaluate.frame.properties import Properties
from sizer.evaluate.members.checks import MemberChecks
from sizer.evaluate.structure.response import Response
from sizer.messages import Message
from sizer.model import Check

# A plate this short cannot be too slender, but one given a buckling length would seem so.
_NOT_FOR_PLATES = {"slenderness"}


def plate_checks(
    properties: Properties, response: Response, lengths: Array | None, details: bool
) -> dict[str, tuple[Check, ...]]:
    """By member. `response` holds the plates' own rows; `lengths` [part, (x, y)] come from buckling modes.

    Without `details` each member has only its worst check.
    """
    structure = properties.structure
    count = len(structure.members)
    checks = MemberChecks(structure, response, properties.area[count:], np.zeros(count, dtype=bool))
    found = defaultdict(list)
    for batch in properties.plate_batches:
        if lengths is not None:
            lx, ly = np.fmax(lengths[count + batch.members].T, batch.held.length)
            batch = replace(batch, held=replace(batch.held, lx=lx, ly=ly))
        for verdict in checks.verdicts(batch):
            if len(verdict.pairs) and verdict.check(0).name not in _NOT_FOR_PLATES:
                for i, member in enumerate(batch.members[verdict.pairs]):
                    found[structure.members[member].name].append((verdict.ratio[i], i, verdict))
    if not details:
        found = defaultdict(list, {name: [max(each, key=lambda row: row[0])] for name, each in found.items()})
    return {name: tuple(_renamed(verdict.check(i)) for _, i, verdict in each) for name, each in found.items()}


def _renamed(check: Check) -> Check:
    return replace(check, name=Message("end-plate-{check}", check=check.name))
