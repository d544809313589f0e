"""Joints for given members, and what they add to each candidate."""
