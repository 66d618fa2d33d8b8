"""The players that this package adds to those of `cmas_env`, and `load`."""
