"""A column's base plate and its anchors."""
