"""SNI 03-1729-2002, in LRFD."""

from sizer.codes.sni2002.members import Sni2002

__all__ = ["Sni2002"]
