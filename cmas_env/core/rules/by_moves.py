"""The parts of an episode that depend on the kind of moves. Only the chosen ones are compiled."""

from ..machine.traits import chosen_by
from .memory import update_memories
from .memory_moves import choose_searches, fill_memories, search_or_move, take_numbered_action
from .observation import observe_memories, true_fitness_of_point, true_fitness_of_sources
from .offers import choose_offers, take_offers
from .reports import forget_reports, observe_neighbours, pass_reports
from .searchers import scouted_move

# Each has a version for the games with memories, and one for scouted moves.
prepare = chosen_by("moves", fill_memories, forget_reports)
take_action = chosen_by("moves", take_numbered_action, take_offers)
choose = chosen_by("moves", choose_searches, choose_offers)
move = chosen_by("moves", search_or_move, scouted_move)
pass_on = chosen_by("moves", update_memories, pass_reports)
observe = chosen_by("moves", observe_memories, observe_neighbours)
true_fitness = chosen_by("moves", true_fitness_of_sources, true_fitness_of_point)
