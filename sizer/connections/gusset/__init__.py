"""Gusseted truss joints.

`node` says which members meet and which are the chord, `attachment` which ply of a section lies on the
gusset, and `layout` where its bolts or welds go. `fasteners`, `member`, `gusset` and `fatigue` give the
strengths at one member end, for one layout or for all at once. `assembly` and `joint` put a whole node together.
"""
