"""The limit on rows that a file does not write out, such as sparse ones."""

MAX_EXPANDED = 5 * 10**6
"""The most entries that shorthand may stand for. Each costs time and memory, but no text."""


def check_expanded(entries: int, what: str) -> None:
    """Refuse shorthand that stands for too many entries. Call this before making them."""
    if entries > MAX_EXPANDED:
        raise ValueError(
            f"with {what} the rows count as {entries} entries, beyond the limit of "
            f"{MAX_EXPANDED}; check the sizes, or give sparse constraints as an LP or MPS file"
        )
