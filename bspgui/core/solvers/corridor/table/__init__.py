"""For a front whose first cost takes few values: a table of the least second cost at each, with no slices."""
