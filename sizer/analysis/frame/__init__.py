"""Frames in the plane and in space: first order, second order and elastic buckling."""
