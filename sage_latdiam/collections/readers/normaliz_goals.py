"""The computation goals and algorithms of Normaliz that leave its polytope as it is."""

GOALS = frozenset(
    """
    AffineDim AllGeneratorsTriangulation AmbientAutomorphisms Approximate Automorphisms AxesScaling
    BigInt BottomDecomposition ClassGroup CombinatorialAutomorphisms ConeDecomposition Congruences
    CoveringFace DefaultMode Deg1Elements Dehomogenization Descent DistributedComp DualFVector
    DualFaceLattice DualIncidence DualMode EhrhartQuasiPolynomial EhrhartSeries EmbeddingDim
    Equations EuclideanAutomorphisms EuclideanIntegral EuclideanVolume ExcludedFaces
    ExploitAutomsVectors ExploitIsosMult ExternalIndex ExtremeRays ExtremeRaysFloat FVector
    FaceLattice FixedPrecision GeneratorOfInterior Grading GradingDenom GradingIsPositive HSOP
    HilbertBasis HilbertQuasiPolynomial HilbertSeries Incidence InclusionExclusionData
    InputAutomorphisms Integral InternalIndex IsDeg1ExtremeRays IsDeg1HilbertBasis IsEmptySemiOpen
    IsGorenstein IsInhomogeneous IsIntegrallyClosed IsLatticeIdealToric IsPointed IsReesPrimary
    IsSerreR1 IsTriangulationNested IsTriangulationPartial KeepOrder LatticePointTriangulation
    LatticePoints MaximalSubspace ModuleGenerators ModuleRank Multiplicity NoBottomDec NoDescent
    NoEmptyOutput NoGradingDenom NoLLL NoNestedTri NoPeriodBound NoProjection NoQuasiPolynomial
    NoRelax NoSignedDec NoSubdivision NoSymmetrization NumberLatticePoints OnlyCyclotomicHilbSer
    PlacingTriangulation PrimalMode Projection ProjectionFloat PullingTriangulation Rank
    RationalAutomorphisms RecessionRank ReesPrimaryMultiplicity RenfVolume SignedDec
    SingleLatticePoint StanleyDec StrictIsoTypeCheck Sublattice SuppHypsFloat SupportHyperplanes
    Symmetrize Triangulation TriangulationDetSum TriangulationSize UnimodularTriangulation
    UnitGroupIndex VerticesFloat VerticesOfPolyhedron VirtualMultiplicity Volume
    WeightedEhrhartQuasiPolynomial WeightedEhrhartSeries WitnessNotIntegrallyClosed WritePreComp
    """.split()
)
