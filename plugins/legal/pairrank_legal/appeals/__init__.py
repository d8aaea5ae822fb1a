"""Reading an appeal: who brought it, who appeared on each side, and how it was decided."""
