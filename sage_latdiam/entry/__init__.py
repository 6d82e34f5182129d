"""The ways in: the methods on Sage's classes, the command line and the prompt."""
