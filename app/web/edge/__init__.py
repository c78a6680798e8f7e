"""What every route stands on: checking a request, reading its body, and wording the answer."""
