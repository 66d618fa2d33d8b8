"""The parts of an episode that depend on the kind of moves. Only the chosen ones are compiled."""

from ..machine.jit import inlined
from ..machine.traits import chosen_by
from ..state.world import World
from .memory import update_memories
from .memory_moves import choose_searches, fill_memories, search_or_move, take_numbered_action
from .observation import observe_memories, true_fitness_of_point, true_fitness_of_sources
from .offers import choose_offers, take_offers
from .reports import forget_reports, observe_neighbours, pass_reports
from .searchers import scouted_move
from .shocks import shock_when_due
from .trials import choose_trials, look_at_held_points, observe_points, take_trial, trial_move


@inlined
def _nothing(world: World) -> None:
    pass


# Each has a version for the games with memories, for scouted moves and for trial moves.
prepare = chosen_by("moves", fill_memories, forget_reports, look_at_held_points)
take_action = chosen_by("moves", take_numbered_action, take_offers, take_trial)
choose = chosen_by("moves", choose_searches, choose_offers, choose_trials)
move = chosen_by("moves", search_or_move, scouted_move, trial_move)
pass_on = chosen_by("moves", update_memories, pass_reports, _nothing)
look_again = chosen_by("moves", _nothing, _nothing, look_at_held_points)
observe = chosen_by("moves", observe_memories, observe_neighbours, observe_points)
true_fitness = chosen_by(
    "moves", true_fitness_of_sources, true_fitness_of_point, true_fitness_of_point
)

shock = chosen_by("is_wired", _nothing, shock_when_due)
