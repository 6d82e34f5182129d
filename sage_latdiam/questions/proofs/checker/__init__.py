"""Check a proof of a polytope's diameter, with nothing but Python and gmpy2.

The manual's page "A proof of the diameter" shows that the conditions checked here suffice.
Read the files in this order:

    storage.py     the bytes of a file
    document.py    what a file holds
    exact.py       the arithmetic
    claim.py       the whole check, which calls the next three
    bases.py       the vertices and edges of some inequalities
    pairs.py       the vertices and edges of some points
    distances.py   the diameter of a graph
"""
