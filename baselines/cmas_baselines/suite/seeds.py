"""Whether several players can be what one method gave with different training seeds."""

import logging
import re
from collections.abc import Sequence
from typing import Any

from cmas_env.players.kinds import Resolved, name_of
from cmas_env.players.lookup import resolve
from cmas_env.players.policies import Policy
from cmas_env.rules import Rules

from ..pretrained import BUNDLED, bundled
from ..runs.contents import Contents

_SEED_OPTION = re.compile(r" --seed \d+")


def doubt_about_seeds(players: Sequence[Resolved], rules: Rules) -> str | None:
    """Why they cannot be, in words. Most unlike players pass, since nothing tells their method."""
    if len(players) < 2:
        return None
    if names := [name for each in players if (name := name_of(each, rules))]:
        return f"{names[0]} is built in, and was not trained"
    keys = list(map(_key, players))
    if len(set(keys)) < len(keys):
        return "one player is given twice"
    sources = [each.given if isinstance(each, Policy) else each for each in players]
    commands = [str(getattr(each, "command", "")) for each in sources]
    if len({_SEED_OPTION.sub("", each) for each in commands if each.startswith("cmas ")}) > 1:
        return "they were trained by commands that differ in more than the seed"
    if len({Policy if isinstance(each, Policy) else type(each) for each in players}) > 1:
        return "they are players of different kinds"
    ours = (bundled(name, rules) for name, presets in BUNDLED.items() if rules.preset in presets)
    if len(set(keys) & {_key(resolve(each, rules)) for each in ours}) > 1:
        return "they are different bundled players"
    return None


def warn_of_doubt(doubt: str) -> None:
    logging.getLogger("cmas_env").warning(
        f"These players are pooled as the training seeds of one method, but {doubt}. "
        "The pooled score and its interval say nothing about a method."
    )


def _key(player: Resolved) -> Any:
    """Alike for two copies of one player."""
    if not isinstance(player, Policy):
        return player
    contents = Contents(player.given)
    return contents.fixed, contents.held
