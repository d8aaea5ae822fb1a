"""What sources yield: contests, and the count of what was kept and dropped."""
