"""The data of a game: a `Game` is fixed and shared, and a `World` is one episode in progress.

A point is a 64-bit word whose bit i is the point's bit i. `layout.py` fills these structs.
"""
