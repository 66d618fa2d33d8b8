"""Thin shells over `cmas_env.worlds`, one for each API."""
