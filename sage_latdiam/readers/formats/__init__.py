"""One module or folder for each format. ``../files.py`` lists them, and calls their ``read``."""
