"""Point machines, track circuits, signal lamps and the supply, with the ways in which they fail."""
