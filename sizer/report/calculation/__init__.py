"""What a report says: blocks, the chapters that a result gives, and the outlines that choose among them."""
