"""The parts of the window. Each takes the state object, and knows of no other panel."""
