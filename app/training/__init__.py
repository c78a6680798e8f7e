"""Exercises, their timetables and lessons, the robot signaller, and marking."""
