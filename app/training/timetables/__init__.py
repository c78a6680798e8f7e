"""Traffic as CSV text: read into bookings, or made up from a seed."""
