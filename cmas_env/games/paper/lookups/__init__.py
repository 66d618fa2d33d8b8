"""How the questions of those rules are answered fast."""
