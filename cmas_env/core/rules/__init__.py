"""What happens in the game. `step.py` holds the paper's two algorithms, and calls the rest."""
