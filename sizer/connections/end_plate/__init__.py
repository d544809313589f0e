"""A bolted moment end plate."""
