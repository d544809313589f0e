"""The kinds of array that the packages hand each other, and a few operations on them."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.floating[Any]]
Indices = NDArray[np.integer[Any]]
Mask = NDArray[np.bool_]
Numbers = float | Array


def ratio_of(demand: Numbers, capacity: Numbers) -> Array:
    """As `Check.ratio`: whatever is not a sound number is infinite."""
    with np.errstate(divide="ignore", invalid="ignore"):
        ratio = np.where(np.less_equal(demand, 0), 0.0, np.divide(demand, capacity))
    return np.where(
        np.isfinite(demand) & np.isfinite(capacity) & np.greater_equal(capacity, 0), ratio, np.inf
    )
