"""Decide with a SAT solver whether delta(d, k) reaches a value; doc/searching.rst proves it."""
