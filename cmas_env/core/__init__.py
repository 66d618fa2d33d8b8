"""The compiled rules. Nothing here checks its input: go through `cmas_env.worlds`.

`step.py` holds the paper's two algorithms and `state.py` the data that they work on.
`structs.py`, `packing.py`, `bits.py`, `lanes.py`, `scans.py`, `alias.py` and `jit.py` are plumbing
and hold no rule.
"""
