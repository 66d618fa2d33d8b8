"""Comparing players: matches, and each statistic once."""
