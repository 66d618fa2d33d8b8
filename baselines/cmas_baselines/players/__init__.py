"""Finding a player by the word that names it."""
