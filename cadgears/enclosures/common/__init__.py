"""What several enclosures share. Most of it serves the two short ones, `flat` and `cantilever`."""
