"""Gusseted truss joints. `kind` is what the judge and the search see of them.

`node` says which members meet and which are the chord, `attachment` which ply of a section lies on the
gusset, and `layout` where its bolts or welds go. `fasteners`, `member`, `plate` and `fatigue` give the
strengths at one member end, for one layout or for all at once. `assembly` and `joint` put a whole node together.
`offer` lists the layouts of a `stack` of ends, `options` tabulates them, and `stock` keeps those tables. From them
`search` finds a joint, and `estimates` and `floors` price one.
"""
