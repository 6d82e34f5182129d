"""What is known of delta(d, k), the largest diameter of a lattice polytope in [0, k]^d."""
