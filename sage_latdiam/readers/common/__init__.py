"""What the formats share: lines and numbers of a text, and the entry that a reader yields."""
