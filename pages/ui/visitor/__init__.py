"""What belongs to one visitor: their files, their choices in the URL, and the results kept for them."""
