"""Work in fresh processes, where it can be stopped: on the local cores, or through an executor."""

from .pool import Workers, checked_jobs, checked_seconds
from .task import Task

__all__ = ["Task", "Workers", "checked_jobs", "checked_seconds"]
