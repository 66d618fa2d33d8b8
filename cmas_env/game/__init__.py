"""Plain data and its checks: rules, actions, strategies, players, rosters and seeds."""
