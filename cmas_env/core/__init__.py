"""The compiled game. Nothing here checks its input: go through `cmas_env.worlds`.

Imports run down this list. docs/contributing.md is the guide.

layout.py, kernels.py   from Python's settings to bytes, and the entry points
rules/                  what happens
lookups/                how it is answered fast
state/                  the data that both work on
machine/                what Numba lacks
"""
