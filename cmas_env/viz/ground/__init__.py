"""A landscape as a sphere or as a flat map, with what is marked on it."""
