"""Measure whole collections of polytopes."""

from .result import Survey
from .row import SurveyRow
from .run import survey

__all__ = ["Survey", "SurveyRow", "survey"]
