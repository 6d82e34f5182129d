"""The input files of Normaliz."""
