"""Finding the installed plugins, and the core's own parts."""
