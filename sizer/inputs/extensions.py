"""The modules that read and write tables of their own.

Each has `TABLES` (key: annotation), `IN_PARTS`, `read(key, table, part, problem) -> Problem` and
`write(problem, design)`, which gives the (path of keys, value) pairs that `save` sets.
"""

from types import ModuleType

from sizer.inputs import shop
from sizer.inputs.joints import bar_splices, gussets, lone

EXTENSIONS: list[ModuleType] = [shop, gussets, bar_splices, lone]
