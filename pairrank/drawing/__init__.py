"""How figures look. Its modules load matplotlib, so they are imported only to draw."""
