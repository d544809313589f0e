"""The quantity of each symbol in a formula, so that a report can print it in the user's units."""

from sizer.units import Quantity

_SYMBOLS: dict[Quantity, str] = {
    "number": (
        "φ Ω U Ubs λ λp λr λc λo λm Ki H Cb Rpg Cv kv kc Q ω μ Du hf ns Kh Ks K c B βl βf Cf n Ωg "
        "confinement axial about_x about_y jc u cu cv"
    ),
    "length": "L Lc Lcx Lcy Lcz Lb Lp Lr",
    "section": "r rx ry rz ra ri ro rt rts a b t d h D tw w l lc bl bs be xo yo eu ev rib βx βw",
    "area": "A Ag An Ae Ab Aw Agv Anv Agt Ant",
    "modulus": "S Sx Sxc Sxt Sc Se Z",
    "inertia": "I Iy J",
    "warping": "Cw",
    "stress": "E G Fy Fu Fe Fex Fey Fez Fcr Fcry Fcrz FL Fn Fnt Fnv Fub FEXX FTH Ft Fc fc frv f1",
    "force": "Rn Pc Pe Tb Tu Vu Vn",
    "moment": "Mn Mp My Mr Mcr Mc Mnu Mnv",
}

QUANTITIES: dict[str, Quantity] = {
    symbol: quantity for quantity, symbols in _SYMBOLS.items() for symbol in symbols.split()
}
