"""What is really out there. It hears the box's wires, and never looks inside the box."""
