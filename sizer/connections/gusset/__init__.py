"""Gusseted truss joints. `kind` is what the judge and the search see of them.

`arrangement` says which members meet at a `node` and which are the chord, `attachment` which ply of a section lies on
the gusset, and `layout` where its bolts or welds go. `fasteners`, `member`, `plate` and `fatigue` give the strengths
at one member end, for one layout or for all at once. `assembly` and `joint` put a whole node together. `offer` lists
the layouts of a `stack` of ends, `options` tabulates them, and `stock` keeps those tables. From them `search` finds a
joint, and `estimates` and `floors` price one.

Of the shop's rules, `blank` and `geometry` cut the plate, `heel` and `splicing` add their parts, and `choosing`
sets the joints beside each other, through `mirror`, `merging` and `neighbours`. `pieces` and `shopwork` say
what is made.
"""
