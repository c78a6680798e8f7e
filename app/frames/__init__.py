"""One module per system: how a hand asks the interlocking for something."""
