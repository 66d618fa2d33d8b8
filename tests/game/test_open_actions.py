import numpy as np
import pytest

from cmas_env import InputError, OpenActions, Source, Store


@pytest.mark.parametrize("n", [1, 20, 64])
def test_actions_are_numbered_by_source_move_and_store(n):
    actions, built = OpenActions(n), []
    for source in Source:
        for move in [*range(n), "jump", "stay"]:
            for store in Store:
                is_flip = isinstance(move, int)
                parts = (source, move, store) if is_flip else (source, store)
                built.append(getattr(actions, "flip" if is_flip else move)(*parts))
                assert actions.read(built[-1]) == (source, move, store)
    assert built == list(range(6 * (n + 2))) == list(range(actions.count))


def test_parts_may_be_arrays():
    built = OpenActions().flip(np.array([True, False]), np.array([19, 3], np.int8), Store.PRIVATE)
    assert built.tolist() == [83, 7]


@pytest.mark.parametrize(
    ("parts", "cause"), [((0, 20, 0), "bit"), ((3, 0, 0), "source"), ((0, 0.5, 0), "bit")]
)
def test_a_part_out_of_range_is_named(parts, cause):
    with pytest.raises(InputError, match=cause):
        OpenActions().flip(*parts)
