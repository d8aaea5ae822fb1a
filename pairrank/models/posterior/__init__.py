"""What a fit holds: the keyed posterior, its summaries, counts of games, and their origin."""
