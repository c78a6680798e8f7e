"""The `cabine` command: a thin edge that reads arguments and prints what the other layers answer."""
