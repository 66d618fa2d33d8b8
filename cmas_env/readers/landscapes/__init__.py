"""Users' own landscapes, and the files that hold them."""
