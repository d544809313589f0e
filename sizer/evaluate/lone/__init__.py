"""Joints on their own."""
