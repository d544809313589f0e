"""Stages that propose designs. They may use any approximation."""
