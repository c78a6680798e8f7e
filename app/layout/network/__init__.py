"""Stations given as a network of nodes and edges, and signalled from one signal to the next."""
