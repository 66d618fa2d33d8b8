"""Who tells whom: the ties of one step, and one seat's ties over time."""
