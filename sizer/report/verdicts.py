"""Each status as a word, and what it means."""

VERDICTS = {
    "pass": ("PASS", "every check that was made is met"),
    "fail": ("FAIL", "the design does not pass"),
    "optimal": ("OPTIMAL", "it passes, and no design from these candidates is lighter"),
    "feasible": ("FEASIBLE", "it passes, but is not proven to be the lightest"),
    "infeasible": ("INFEASIBLE", "no design from these candidates passes"),
    "unsolved": ("UNSOLVED", "no passing design was found, nor is it proven that there is none"),
}
