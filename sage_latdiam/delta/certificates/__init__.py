"""Certificates of the search, and their checker, which imports nothing from the search."""
