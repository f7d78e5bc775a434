"""A map widget that knows nothing of the state object, and its layers."""
