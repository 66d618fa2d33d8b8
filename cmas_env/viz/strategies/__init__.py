"""What a player of the paper's game chooses, measured in play and drawn."""
