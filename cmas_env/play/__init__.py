"""Playing: `Worlds` is the one door to the kernels, through which the rest scores."""
