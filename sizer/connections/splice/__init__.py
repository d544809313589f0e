"""A bolted splice of an I-section."""
