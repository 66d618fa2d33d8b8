"""Whole frames, for the render modes and for animations."""
