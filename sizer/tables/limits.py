"""How large an input may be. Each limit lies far above real use."""

MEGABYTE = 1_000_000

FILE_BYTES = 50 * MEGABYTE
UNPACKED_BYTES = 200 * MEGABYTE
SHARED_PART_BYTES = 20 * MEGABYTE  # a workbook's strings or styles, which are held in memory whole
ROWS = 500_000
LINES = 2_000_000  # empty ones too, of which Excel may save a million
COLUMNS = 1_000
CELLS = 5_000_000
LINE_CHARACTERS = 100_000
