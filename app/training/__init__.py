"""Exercises, their timetables, and the robot signaller."""
