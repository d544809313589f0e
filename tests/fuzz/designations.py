import re
from math import isfinite

from sizer.sections import find_section
from tests.fuzz.mutation import mutated, run

SAMPLES = (
    *(
        "WF 400.200.8.13",
        "H-400×200×8×13",
        "WF 406x403x16x24 j 4.2356e6",
        "I 600x300/200x10x20/16",
        "IPE 200",
    ),
    *("L 50.50.5", "2L 50x50x5 gap 10", "2L4X4X1/2X3/8", "2C15X50 toes-in width 531.6", "C 200x80x7.5x11"),
    *("W14X90", "HSS12X10X3/8", "HSS10.000X0.375", "Pipe10STD", "PIPE 60.5x2.3", "RHS 40x20x1.8 sharp"),
    *(
        "π 479x654/87x30x32 gap 430",
        "BOX 450x600x18x22 inset 60",
        "T 100x100x5.5x8 r 11",
        "ROD 16",
        "PL1/2X6",
    ),
)


def make(rng):
    # Spaces part the numbers, so that each can be changed alone.
    return re.sub(r" ([xX]) ", r"\1", mutated(re.sub(r"(?<=\d)([xX])", r" \1 ", rng.choice(SAMPLES)), rng))


def read(text):
    section = find_section(text)
    assert all(
        isfinite(figure) and figure > 0 for figure in (section.area, section.ix, section.iy, section.j)
    )


if __name__ == "__main__":
    run(make, read)
