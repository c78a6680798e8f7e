"""Running a simulation against the wall clock, storing it, and handing its changes to those who watch."""
