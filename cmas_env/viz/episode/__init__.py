"""What happened in an episode: its record, one moment of it, and that moment in words."""
