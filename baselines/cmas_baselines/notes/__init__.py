"""What a seat can remember under open moves, from its own observations alone."""
