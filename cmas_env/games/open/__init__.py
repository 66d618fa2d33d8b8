"""The open task. Its players and the paper's can meet, so it runs on the paper's engine."""
