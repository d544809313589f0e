"""SVG drawings of a result. They hold names and numbers; words are left to the captions."""
