"""The main job, on the paper's examples and on the reflexive 3-polytopes."""

from sage_latdiam import catalog, survey

# isort: split
from sage.geometry.lattice_polytope import ReflexivePolytopes

examples = {f"H_{d}": catalog.hexagon_product(d) for d in (1, 2, 5)}
for name, P in (examples | {"The octagon": catalog.octagon()}).items():
    path = P.constructive_path()
    print(f"{name}: k = {P.lattice_k()}, diameter {P.edge_diameter()}, verified {path.verify()}")
    print(path, path.explain(), sep="\n", end="\n\n")

database = ReflexivePolytopes(3)
print("ReflexivePolytopes(3):", survey(database), sep="\n")
verified = sum(P.constructive_path().verify() for P in database)
print(f"Built and verified a path between a diametral pair on {verified} of them.")
