"""Whatever concerns many polytopes: files, surveys, the catalogue, delta(d, k) and pictures."""
