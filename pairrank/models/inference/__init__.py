"""From games, terms and a likelihood, through the solvers, to a posterior and its errors."""
