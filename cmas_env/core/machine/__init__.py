"""What Numba lacks. Nothing here knows of the game."""
