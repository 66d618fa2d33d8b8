"""Whose scores are comparable, in a run that may be stopped and continued."""

from collections.abc import Mapping

from cmas_env.players.kinds import Resolved
from cmas_env.players.results import is_comparable
from cmas_env.rules import Rules

from ..runs.folder import RunFolder


def kept_standing(
    players: Mapping[str, Resolved], rules: Rules, folder: RunFolder
) -> dict[str, bool]:
    """Call it before saving any play, since only play shows that a firm looks at the landscape."""
    standing = {}
    for index, (name, player) in enumerate(players.items()):
        standing[name] = folder.load(mark := f"unranked-{index}") is None
        if standing[name] and not is_comparable(player, rules):
            folder.save(mark, "true")
            standing[name] = False
    return standing
