"""The safety rules, written once. The box knows only what its wires tell it."""
