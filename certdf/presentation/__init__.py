"""Results written for people, from the data of their theorems."""
