"""Brings the forces to each kind of joint, and their findings back."""
