"""Training with Stable-Baselines3, and playing what it trained without torch."""
