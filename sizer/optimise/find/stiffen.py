"""Thicker plates, for a design that would pass but for the give of its joints."""

from itertools import islice

from sizer.optimise.forecast.checked import CheckedSearch, CheckedTrial
from sizer.optimise.joints.give import stiffening_gains

_STIFFENED = 4  # designs that are given thicker plates
_STIFFENING_STEPS = 12
_GIVES = 0.4  # of the most that any joint gives


def try_stiffer_joints(search: CheckedSearch) -> None:
    """Where a design only buckles sideways, thicker plates may mend it for less than heavier members."""
    space = search.space
    if not space.structure.has_loose_nodes or (search.best and not space.facts.tables):
        return
    refused = [
        each for each in space.tried.values() if each.beyond_pins and not each.passes and _is_joined(each)
    ]
    refused.sort(key=lambda each: each.worst)
    for trial in islice((each for each in refused if each.price < search.price), _STIFFENED):
        _stiffen(search, trial)
        space.joints.exceeds = {}


def _stiffen(search: CheckedSearch, trial: CheckedTrial) -> None:
    """The joints that give most take the next plate, step by step. One that cannot is left as it was."""
    space, joints, spent = search.space, search.space.joints, set[str]()
    for _ in range(_STIFFENING_STEPS):
        if not trial.fitting or trial.price >= search.price or search.patient.over:
            return
        built, before = trial.fitting.built, joints.exceeds
        gains = stiffening_gains(space.assessment(trial))
        if not (gains := {name: gain for name, gain in gains.items() if name in built and name not in spent}):
            return
        most = {
            name: built[name].shared for name, gain in gains.items() if gain >= _GIVES * max(gains.values())
        }
        joints.exceeds = before | most
        del space.tried[trial.picks.tobytes()]
        stiffer = search.attempt(trial.picks)
        spent |= {name for name, size in most.items() if not _exceeds(stiffer, name, size)}
        if _is_joined(stiffer):
            trial = stiffer
        else:
            joints.exceeds, space.tried[trial.picks.tobytes()] = before, trial
            spent |= set() if spent & most.keys() else most.keys()


def _is_joined(trial: CheckedTrial) -> bool:
    return bool(trial.fitting and not trial.fitting.failures)


def _exceeds(trial: CheckedTrial, joint: str, size: float) -> bool:
    fitting = trial.fitting
    return bool(fitting and joint not in fitting.failures and fitting.built[joint].shared > size)
