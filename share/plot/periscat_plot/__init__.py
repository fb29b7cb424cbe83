"""Draws what a periscat output file holds."""
