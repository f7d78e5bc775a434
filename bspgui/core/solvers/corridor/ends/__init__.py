"""Step 1's searches: find the two ends of the front, and copy what could lie between them."""
