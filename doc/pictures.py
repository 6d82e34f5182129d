"""Draw the manual's pictures into a folder: python doc/pictures.py FOLDER"""

import sys
from pathlib import Path

from sage_latdiam import catalog, plot_max_diameter, survey

# isort: split
from sage.geometry.lattice_polytope import ReflexivePolytopes
from sage.geometry.polyhedron.constructor import Polyhedron

hexagon, octagon = catalog.hexagon_product(2), catalog.octagon()
house = Polyhedron([(0, 0), (2, 0), (3, 1), (3, 3), (0, 3)])
zonotope = catalog.primitive_zonotope(3, 2)
pictures = {
    "figure1": octagon.constructive_path((2, 3), (1, 0)).plot(),
    "figure2i": house.constructive_path((3, 3), (0, 0)).plot(),
    "figure2ii": hexagon.constructive_path((2, 2), (0, 0)).plot(),
    "zonotope": zonotope.constructive_path().plot(),
    "sum": octagon.plot(fill="lavender") + octagon.constructive_path().plot("red", 4),
    "h5": catalog.hexagon_product(5).constructive_path().plot(),
    "implicit": catalog.hexagon_product(21, implicit=True)
    .constructive_path([1, 0] * 5 + [0] * 11, [1, 2] * 5 + [2] * 11)
    .plot(),
    "shadow": hexagon.simplex_path((2, 2), (1000, 999)).plot(),
    "scaling": octagon.simplex_path((1, 3), (-3, 1), "scaling").plot(),
    "steepest": zonotope.simplex_path((5, 3, 4), (5, 3, 4), "steepest").plot(),
    "deza_pournin": (octagon * octagon)
    .constructive_path((3, 2, 3, 2), (0, 1, 0, 1), method="deza_pournin")
    .plot(),
    "survey": survey(ReflexivePolytopes(3)).plot(),
    "delta": plot_max_diameter(3),
}

folder = Path(sys.argv[1])
folder.mkdir(parents=True, exist_ok=True)
for name, picture in pictures.items():
    picture.save(str(folder / f"{name}.png"), figsize=(8, 4.5))
