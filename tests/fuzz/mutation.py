"""Damage good inputs at random. Each must end in a result or an InputError, and soon."""

import random
import re
import sys
import time
import traceback

from sizer.errors import InputError

SLOW_SECONDS = 2
WORDS = (
    *(
        "",
        " ",
        "0",
        "-0",
        "-1",
        "1e308",
        "1e-320",
        "1e20",
        "9" * 400,
        "nan",
        "inf",
        "1.250",
        "1,250",
        "1.2.3",
    ),
    *("²", "٣", "½", "−", "\u00a0", "\ufeff", "\x00", "\x1b[31m", "\n", "\r", "\t", " _\n", "1/0", "10^9 mm"),
    *('"', "'", ",", ";", "=", "(", ")", "[", "{x}", "*", "#REF!", "sep=", "x", "mm", "kg", "Yes", "TABLE:"),
)


def mutated(text, rng):
    """A few of its words or lines replaced, repeated or dropped."""
    pieces = text.splitlines(keepends=True) if rng.random() < 0.25 else re.findall(r"[\w.]+|\W", text)
    for _ in range(rng.choice((1, 1, 2, 3, 8))):
        if not pieces:
            break
        words = [index for index, piece in enumerate(pieces) if piece.strip()] or [0]
        numbers = [index for index in words if pieces[index][:1].isdigit()] or words
        at = rng.choice(rng.choice((words, numbers)))
        word, other = rng.choice(WORDS), pieces[rng.choice(rng.choice((words, numbers)))]
        pieces[at : at + 1] = rng.choice(
            ([], [word], [word, pieces[at]], [other], [other], [other, pieces[at]])
        )
    return "".join(pieces)


def run(make, read):
    """`python -m tests.fuzz.NAME [SECONDS [SEED]]`. Exits with 1 if any input ended otherwise."""
    seconds, seed = (float(word) for word in (*sys.argv[1:], *("60", "0")[len(sys.argv) - 1 :]))
    rng, faults, counts = random.Random(seed), {}, {"read": 0, "refused": 0}
    end = time.process_time() + seconds
    while (started := time.process_time()) < end:
        sample = make(rng)
        try:
            read(sample)
            counts["read"] += 1
        except InputError:
            counts["refused"] += 1
        except Exception as error:
            faults.setdefault(
                str(traceback.extract_tb(error.__traceback__)[-1]), (traceback.format_exc(-3), sample)
            )
        if time.process_time() - started > SLOW_SECONDS:
            faults.setdefault("slow", ("Too slow.", sample))
    for report, sample in faults.values():
        print(report, f"{sample!a:.300}\n", sep="")
    print(f"{counts['read']} read, {counts['refused']} refused, {len(faults)} kinds of fault")
    sys.exit(bool(faults))
