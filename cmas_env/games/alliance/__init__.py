"""The alliance game."""
