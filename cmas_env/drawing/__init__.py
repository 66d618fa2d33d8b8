"""Drawing that needs no game: colours, figures, and a strategy's circles."""
