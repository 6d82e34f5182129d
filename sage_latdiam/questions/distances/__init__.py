"""Searches of a graph whose vertices are numbered, and the structure that shortens them."""
