"""What can be asked of one polytope, however it is held."""
