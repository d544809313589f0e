"""A rectangular group of bolts, or a pair of welds, under a moment in its plane, by the elastic method."""

from sizer.arrays import Numbers

Grid = tuple[Numbers, Numbers, Numbers, Numbers]  # lines, the gauge between two of them, rows and pitch


def polar_moment(grid: Grid) -> Numbers:
    """Σr²."""
    lines, gauge, rows, pitch = grid
    return lines * rows * (gauge**2 * (lines**2 - 1) + pitch**2 * (rows**2 - 1)) / 12


def corner_bolt(grid: Grid, across: float, along: float, moment: Numbers) -> tuple[Numbers, Numbers]:
    """The force on the worst bolt, across its line and along it, from the magnitudes on the group."""
    lines, gauge, rows, pitch = grid
    count, twist = lines * rows, moment / polar_moment(grid)
    return across / count + twist * (rows - 1) * pitch / 2, along / count + twist * (lines - 1) * gauge / 2


def corner_weld(spread: Numbers, length: Numbers, lever: Numbers) -> tuple[Numbers, Numbers]:
    """Two fillets `spread` apart, under a force along them that is `lever` off their middle.

    The stress at the worst end, across the weld and along it, in multiples of the mean.
    """
    twist = lever / (length**2 / 12 + spread**2 / 4)
    return twist * length / 2, 1 + twist * spread / 2
