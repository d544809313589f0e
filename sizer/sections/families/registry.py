"""The families of single shapes. A new one is a file here and a line in this list."""

from sizer.sections.families import angle, bars, box, channel, i_shapes, pi, tee, tubes

FAMILIES = {
    family.code: family
    for family in (
        i_shapes.WF,
        i_shapes.WELDED_I,
        channel.CHANNEL,
        tee.TEE,
        angle.ANGLE,
        tubes.SHS,
        tubes.RHS,
        tubes.PIPE,
        bars.ROD,
        bars.FLAT,
        pi.PI,
        box.BOX,
    )
}
