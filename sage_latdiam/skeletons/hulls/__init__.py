"""From inequalities to vertices, and from points to facets. An engine proposes, a check decides.

``engines.py`` is the way in. It reduces the input (``cone.py``), lets PPL, Normaliz and lrs take
turns on it (``race.py``), and accepts the first answer that passes ``check.py``.
"""
