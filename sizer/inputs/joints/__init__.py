"""The readers of each kind of joint, and their tables."""
