"""A proof of one polytope's diameter: its maker, and in ``checker/`` what a referee reads."""
