"""The workshop's pages. This file imports nothing, so that a worker process starts without the server."""
