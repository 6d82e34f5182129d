"""The words of Normaliz's input, by what they do to its polytope."""

MATRICES = {
    "polytope": -1,
    **dict.fromkeys(("vertices", "polyhedron", "inhom_inequalities", "inhom_equations"), 1),
    **dict.fromkeys(("cone", "subspace", "inequalities", "strict_inequalities", "equations"), 0),
}
"""The supported types, each with its number of columns less the dimension of the space."""

VECTORS = "signs", "strict_signs", "grading", "dehomogenization"
FLAGS = "nonnegative", "total_degree", "no_pos_orth_def"
SYNONYMS = {"hyperplanes": "inequalities", "integral_closure": "cone"}

UNSUPPORTED = frozenset(
    """
    cone_and_lattice congruences excluded_faces extreme_rays inhom_congruences inhom_excluded_faces
    lattice lattice_ideal monoid normalization number_field offset open_facets polynomial_equations
    polynomial_inequalities projection_coordinates rational_lattice rational_offset rees_algebra
    saturation scale support_hyperplanes toric_ideal
    """.split()
)
"""Types that mark a file as Normaliz's; they are refused, like any unknown word."""

TYPES = frozenset([*MATRICES, *VECTORS, *SYNONYMS, *UNSUPPORTED])

PARAMETERS = (
    "nr_coeff_quasipol expansion_degree face_codim_bound decimal_digits parallel_threads".split()
)
"""Settings of a computation, each followed by an integer."""

GOALS = frozenset(
    """
    AffineDim AllGeneratorsTriangulation AmbientAutomorphisms Approximate Automorphisms AxesScaling
    BigInt BinomialsPacked BottomDecomposition ClassGroup CombinatorialAutomorphisms
    ConeDecomposition Congruences CoveringFace DefaultMode Deg1Elements Dehomogenization Descent
    DistributedComp DualFVector DualFaceLattice DualIncidence DualMode EhrhartQuasiPolynomial
    EhrhartSeries EmbeddingDim Equations EuclideanAutomorphisms EuclideanIntegral EuclideanVolume
    ExcludedFaces ExploitAutomsVectors ExploitIsosMult ExternalIndex ExtremeRays ExtremeRaysFloat
    FVector FaceLattice FixedPrecision GeneratorOfInterior Grading GradingDenom GradingIsPositive
    HSOP HilbertBasis HilbertQuasiPolynomial HilbertSeries Incidence InclusionExclusionData
    InputAutomorphisms Integral InternalIndex IsDeg1ExtremeRays IsDeg1HilbertBasis IsEmptySemiOpen
    IsGorenstein IsInhomogeneous IsIntegrallyClosed IsLatticeIdealToric IsPointed IsReesPrimary
    IsSerreR1 IsTriangulationNested IsTriangulationPartial KeepOrder LatticePointTriangulation
    LatticePoints LongLong MaximalSubspace ModuleGenerators ModuleGeneratorsOverOriginalMonoid
    ModuleRank Multiplicity NoBottomDec NoDescent NoEmptyOutput NoExtRaysOutput NoGradingDenom
    NoHilbertBasisOutput NoLLL NoMatricesOutput NoNestedTri NoOutputOnInterrupt NoPeriodBound
    NoProjection NoQuasiPolynomial NoRelax NoSignedDec NoSubdivision NoSuppHypsOutput
    NoSymmetrization NumberLatticePoints OnlyCyclotomicHilbSer PlacingTriangulation PrimalMode
    Projection ProjectionFloat PullingTriangulation Rank RationalAutomorphisms RecessionRank
    ReesPrimaryMultiplicity RenfVolume SignedDec SingleLatticePoint StanleyDec StrictIsoTypeCheck
    Sublattice SuppHypsFloat SupportHyperplanes Symmetrize Triangulation TriangulationDetSum
    TriangulationSize UnimodularTriangulation UnitGroupIndex VerticesFloat VerticesOfPolyhedron
    VirtualMultiplicity Volume WeightedEhrhartQuasiPolynomial WeightedEhrhartSeries
    WitnessNotIntegrallyClosed WritePreComp convert_equations
    """.split()
)
"""Computation goals, algorithms and output options that leave the polytope as it is."""
