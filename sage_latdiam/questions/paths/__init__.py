"""The proof's walk, the path that it returns, and the checker of such paths."""
