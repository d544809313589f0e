"""Gusseted truss joints.

`node` says which members meet and which are the chord, `attachment` which ply of a section lies on the
gusset, and `layout` where its bolts or welds go. `fasteners`, `member` and `gusset` give the strengths at
one member end, for one layout or for all at once. `outline` and `joint` put a whole node together.
"""
