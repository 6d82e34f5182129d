"""The LP and MPS files of linear programming solvers."""
