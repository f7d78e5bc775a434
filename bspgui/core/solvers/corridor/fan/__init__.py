"""For a wide front: trees under sixteen weightings at once, which cut the first slice into many."""
