"""Shocks: after every so many steps, the tables of some contributions are drawn anew."""

from ..lookups.base_fitness import redraw_tables
from ..machine.jit import inlined
from ..state.world import World


@inlined
def shock_when_due(world: World) -> None:
    """Who reads whom, the counts and the memories stay."""
    rules = world.rules
    if rules.shock_every and world.step % rules.shock_every == 0:
        redraw_tables(world, world.step // rules.shock_every, rules.shocked)
