"""What a plugin is written against: hooks, parts, domains, settings and words."""
