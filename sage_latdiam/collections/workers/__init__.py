"""Spread tasks that can be killed over local cores, a Dask cluster or any executor."""

from .pool import Workers, checked_jobs, checked_seconds
from .task import Task

__all__ = ["Task", "Workers", "checked_jobs", "checked_seconds"]
