"""A shift in memory. A command goes through `shift`, `writer` and `recorder`, and then to `audience`."""
