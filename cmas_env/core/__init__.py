"""The compiled code that games share. Nothing here checks its input, or knows a particular game.

Imports run down this list. docs/contributing.md is the guide.

kernels.py, nk.py             the entry points: playing episodes, and listing a landscape
rules/                        what happens in every game
parts.py                      where the step calls on a game
lookups/                      how the rules' questions are answered fast
state.py                      the data that both work on
machine/                      what Numba lacks
"""
