"""Nominal flexural strength, AISC 360-16 chapter F."""
