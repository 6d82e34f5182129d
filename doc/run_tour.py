"""Execute the tour on the kernel of ``./sage -n``, and fail if one of its cells does."""

import argparse
from pathlib import Path

import nbformat
from nbclient import NotebookClient

from sage_latdiam.entry.notebook import offer_kernel

TOUR = Path(__file__).with_name("tour.ipynb")


def store(tour):
    """Write the tour, without what depends on this machine: its Python and its progress bars."""
    tour.metadata = {"kernelspec": tour.metadata.kernelspec}
    for cell in tour.cells:
        if cell.cell_type == "code":
            cell.outputs = [output for output in cell.outputs if output.get("name") != "stderr"]
    nbformat.write(tour, TOUR)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--store", action="store_true", help="keep the new outputs in the notebook")
    options = parser.parse_args()
    offer_kernel()
    tour = nbformat.read(TOUR, as_version=4)
    NotebookClient(tour, record_timing=False, store_widget_state=False).execute()
    if options.store:
        store(tour)


if __name__ == "__main__":
    main()
