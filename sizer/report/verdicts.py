"""Each status as a word, and what it means."""

from sizer.evaluate import Result

NO_STRENGTH = "and strength was not checked, as no combination is of that limit state"
VERDICTS = {
    "pass": ("PASS", "every check that was made is met"),
    "fail": ("FAIL", "the design does not pass"),
    "optimal": ("OPTIMAL", "it passes, and no design from these candidates is lighter"),
    "feasible": ("FEASIBLE", "it passes, but is not proven to be the lightest"),
    "infeasible": ("INFEASIBLE", "no design from these candidates passes"),
    "unsolved": ("UNSOLVED", "no passing design was found, nor is it proven that there is none"),
}


def verdict(result: Result) -> tuple[str, ...]:
    """The word, its meaning, and any reservation."""
    found = result.assessment
    unchecked = found is not None and found.structure.members and not found.structure.strength.any()
    return (*VERDICTS[result.status], *[NO_STRENGTH] * bool(unchecked))
