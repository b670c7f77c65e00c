"""Finding an operator for a node, and the smallest one."""
