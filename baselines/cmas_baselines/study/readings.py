"""The other ways to read what the paper leaves open, under which the claims are judged again."""

from typing import Any, NamedTuple

from cmas_env.rules import Rules


def repeats_of_a_reading(repeats: int) -> int:
    """All of a small study's, and of a large one's a quarter, but enough for every criterion."""
    return min(repeats, max(16, repeats // 4))


class RuleReading(NamedTuple):
    keyword: str
    other: Any  # its value under the other reading
    only_claim: str | None = None  # if it can touch no other

    def value_for(self, rules: Rules) -> Any:
        """A study that has left our reading is compared with ours."""
        ours = getattr(Rules, self.keyword)
        return self.other if getattr(rules, self.keyword) == ours else ours


WAITING = RuleReading("waiting_visits", False, "rtts-matched")
READINGS = (RuleReading("memory_starts", 1), RuleReading("rechecks", 0), WAITING)
