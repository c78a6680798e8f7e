"""The gravity hump: trains pushed over the crest, cuts that roll, and the roads that they fill."""
