"""What every layer shares: events, the agenda, refusals and the reading of users' files."""
