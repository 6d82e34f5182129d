"""Check a proof without Sage: copy this folder anywhere, and run ``python -m checker FILE``."""

import sys

from .claim import check, statement
from .document import read_proof
from .storage import read_json

if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit("usage: python -m checker FILE")
    try:
        with open(sys.argv[1], "rb") as file:
            proof = read_proof(read_json(file, sys.argv[1]))
        check(proof)
    except (ValueError, OSError) as error:
        sys.exit(f"not verified: {error}")
    print(f"{statement(proof)}, verified")
