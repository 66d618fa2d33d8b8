"""What a game's pictures have to show, so that no key names what cannot appear."""

from ...rules import Rules


def shows_visits(rules: Rules) -> bool:
    """Whether to show what visits do to the ground. Games with memories are about just that."""
    return rules.game.has_memories or (rules.intensity_start, rules.intensity_end) != (1, 1)


def key_limits(rules: Rules) -> tuple[float, float] | None:
    """For `add_key`, which names raised and sunken ground unless it is given a scale."""
    return None if shows_visits(rules) else (0, 1)
