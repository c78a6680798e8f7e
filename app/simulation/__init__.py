"""The clock and the queue that join box and world: commands in, events out."""
