"""Long work in slices that survive a kill, on this machine's cores or on a Dask cluster."""

from .driver import Job, Slice, episodes_done, run_jobs
from .workers import Workers, open_workers

__all__ = ["Job", "Slice", "Workers", "episodes_done", "open_workers", "run_jobs"]
