"""Which vertex lies on which facet, and the edges that follow from that alone."""
