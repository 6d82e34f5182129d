"""Work in other processes, where it can be stopped: one child, a local pool, or a Dask cluster."""

from .pool import Workers, checked_jobs, checked_seconds
from .task import Task

__all__ = ["Task", "Workers", "checked_jobs", "checked_seconds"]
