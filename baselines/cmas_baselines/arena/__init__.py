"""What happens when everyone adapts: equilibria, and best responses to them."""
