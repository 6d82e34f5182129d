"""The parameter k, the coordinates that go with it, and the proven bounds on the diameter."""
