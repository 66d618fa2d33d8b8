"""What learns or studies the game of `cmas_env`, and the `cmas` command."""
