"""Steps 1 to 4: make the first slices, bound and split each until it is a leaf, and gather the front."""
