"""The matrices and weight systems of PALP."""
