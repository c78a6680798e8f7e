"""The timetable at work: trains announced, brought in, turned round and sent away."""
