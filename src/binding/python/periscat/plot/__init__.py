"""Draws what an output file holds, for Result.plot() and for periscat-plot."""
