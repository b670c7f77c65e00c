"""How fast a sequence grows: expansions, and claims that are compared with them."""
