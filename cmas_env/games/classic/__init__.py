"""The classic task."""
