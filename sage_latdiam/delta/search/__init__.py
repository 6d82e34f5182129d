"""Decide with a SAT solver whether delta(d, k) reaches a value; doc/search.rst has the proofs."""
