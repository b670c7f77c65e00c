"""Reading a claimed asymptotic formula, and comparing it with the certified expansion."""
