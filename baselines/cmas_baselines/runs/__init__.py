"""Long work that survives a kill: its folder, its slices, and where they run."""

from .driver import Job, Slice, episodes_done, run_jobs
from .pool import open_workers
from .workers import Workers

__all__ = ["Job", "Slice", "Workers", "episodes_done", "open_workers", "run_jobs"]
