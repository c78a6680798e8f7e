"""The station file, the track graph, and the routes and conflicts derived from it."""
