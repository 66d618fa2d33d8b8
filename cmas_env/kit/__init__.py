"""What a game is built from, in plain Python: its record, its engine, the rules and the spaces."""
