"""Several players under several settings of the rules."""
