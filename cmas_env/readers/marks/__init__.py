"""Matrices of interactions as people keep them: with x marks, letters or weights, and labels."""

from .reading import marks_of_file, marks_of_frame

__all__ = ["marks_of_file", "marks_of_frame"]
