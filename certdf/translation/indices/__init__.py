"""Integer parts and fractional slopes, which are read by residue classes, and products."""
