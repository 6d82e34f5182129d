"""Pictures, as Sage's two-dimensional graphics."""

from .charts import plot_counts, plot_max_diameter
from .path_picture import plot_path

__all__ = ["plot_counts", "plot_max_diameter", "plot_path"]
