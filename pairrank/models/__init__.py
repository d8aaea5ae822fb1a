"""Models, which hold settings, and the fits that they return."""
