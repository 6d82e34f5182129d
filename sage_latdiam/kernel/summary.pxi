# A small lattice polytope from its points to its diameter, with no Python object in between.
#
# The points are the rows of a cone whose rays are the facets. A point is a vertex unless another
# lies on all its facets. The incidences of the vertices give the edges, and a search the diameter.


cdef Incidences vertex_incidences(Cone cone):
    """Return the facets through each vertex, for the finished cone of some points."""
    cdef Incidences points = Incidences(cone.slot_of.size(), cone.vectors.work)
    cdef Numbers extreme
    cdef Block block
    cdef int x
    points.rows_at.resize(cone.vectors.n_rows)
    for x in range(cone.vectors.n_rows):
        reserve(points.rows_at[x], 2 * cone.vectors.width)
        for block in cone.incidences.rays_on[x]:
            list_block(block, points.rows_at[x])
    points.index_rays()
    for x in range(cone.vectors.n_rows):
        if points.is_extreme(x):
            extreme.push_back(x)
    if extreme.size() == points.rows_at.size():
        return points
    cdef Incidences vertices = Incidences(cone.slot_of.size(), cone.vectors.work)
    for x in extreme:
        vertices.rows_at.push_back(points.rows_at[x])
    return vertices


cdef int diameter_of(int n_vertices, Numbers& ends, Work work) except -1:
    """Return the diameter of a connected graph, given the two ends of each edge."""
    cdef vector[int64_t] starts = vector[int64_t](n_vertices + 1, 0)
    cdef Numbers other_ends = ends, heads, sources
    cdef Search search = Search()
    cdef int x, diameter = 0
    for i in range(ends.size()):
        other_ends[i] = ends[i ^ 1]
    group(ends.data(), other_ends.data(), ends.size(), starts, heads)
    search.work, search.n_vertices = work, n_vertices
    search.starts, search.heads = starts.data(), heads.data()
    count_up(sources, n_vertices)
    for x in range(0, n_vertices, 64 * WORDS):
        search.begin(&sources[x], min(n_vertices - x, 64 * WORDS))
        while search.step():
            diameter = max(diameter, search.distance)
    return diameter


def summary(const int[::1] coordinates, int n, Work work):
    """Return ``(dim, vertices, edges, k, diameter)`` of points with ``n`` coordinates each.

    The result is ``None`` for a point or a segment.
    """
    cdef Vectors vectors = Vectors(n + 1, work)
    cdef int64_t* row
    cdef int64_t low, high, k = 0
    cdef int i, j, n_points = len(coordinates) // n
    for i in range(n_points):
        row = vectors.overwritten(vectors.allocate())
        row[0] = 1
        for j in range(n):
            row[j + 1] = coordinates[i * n + j]
    for j in range(n):
        low = high = coordinates[j]
        for i in range(n_points):
            low, high = min(low, coordinates[i * n + j]), max(high, coordinates[i * n + j])
        k = max(k, high - low)
    vectors.take_as_rows()
    cdef Cone cone = whole(vectors)
    if cone.basis.rank < 3:
        return None
    cdef Edges edges = Edges(vertex_incidences(cone))
    cdef int n_vertices = edges.incidences.rows_at.size()
    edges.find_all(cone.basis.rank)
    diameter = diameter_of(n_vertices, edges.ends, work)
    return cone.basis.rank - 1, n_vertices, edges.ends.size() // 2, k, diameter
