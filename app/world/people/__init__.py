"""The people at the other end of the telephone."""
