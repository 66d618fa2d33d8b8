"""Users' landscapes, networks and matrices, from files, arrays and tables."""
