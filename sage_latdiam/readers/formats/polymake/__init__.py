"""The files of polymake: JSON, and the older plain text."""
