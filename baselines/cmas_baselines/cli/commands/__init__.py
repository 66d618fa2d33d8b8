"""Each module here is a subcommand, and holds a function of its own name and `EXAMPLES`."""
