"""The one path: source, contests, labeler, resolver, games, split, Q-filter, model, outputs."""
