"""Each kind of picture renders, with an arrow for each edge and a legend for each case."""

import pytest
from sage.geometry.polyhedron.constructor import Polyhedron
from sage.geometry.polyhedron.library import polytopes
from sage.plot.arrow import Arrow
from samples import HEXAGON, irrational_prism

from sage_latdiam import catalog, plot_max_diameter, survey


def legend(picture, path):
    picture.save(str(path / "picture.png"))
    assert (path / "picture.png").read_bytes().startswith(b"\x89PNG")
    return {label for part in picture if (label := part.options().get("legend_label"))}


@pytest.mark.parametrize(
    "build",
    [
        lambda: Polyhedron([(1, 2)]).constructive_path(),
        lambda: Polyhedron([(0, 0), (1, 5)]).constructive_path(),
        lambda: (10**400 * Polyhedron(HEXAGON)).constructive_path(),
        lambda: polytopes.permutahedron(3).constructive_path(),
        lambda: polytopes.permutahedron(4).constructive_path(),
        lambda: catalog.hexagon_product(4).constructive_path(),
        lambda: irrational_prism().edge_diameter(certificate=True)[1],
    ],
)
def test_paths(build, tmp_path):
    path = build()
    picture = path.plot()
    assert sum(isinstance(part, Arrow) for part in picture) == path.length()
    assert len(legend(picture, tmp_path)) == len(set(path.edge_cases()))


def test_charts(tmp_path):
    path = catalog.hexagon_product(4, implicit=True).constructive_path([0] * 4, [2] * 4)
    assert legend(path.plot(), tmp_path) == {"corner: Figure 2 (ii)"}
    assert "open" in legend(plot_max_diameter(3, 9), tmp_path)
    for sets in [HEXAGON], [HEXAGON, [(0,), (10**400,)]]:
        assert "diameter = bound" in legend(survey(sets).plot(), tmp_path)
