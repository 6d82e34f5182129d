# A script for `sage`, or with no Sage of your own for `./sage`.
import sage_latdiam

P = Polyhedron([(0, 0), (1/2, 0), (0, 1/2), (1, 1/2), (1/2, 1), (1, 1)])
path = P.constructive_path()
print(f"k = {P.lattice_k()}, bound {P.diameter_bound()}, verified {path.verify()}")
print(path, path.explain(), sep="\n")
