"""The paper's game, on sparse and dense. Its engine also plays the open task."""
