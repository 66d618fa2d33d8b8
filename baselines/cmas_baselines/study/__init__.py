"""The paper's study: its experiments, the verdicts on its claims, and the report."""
