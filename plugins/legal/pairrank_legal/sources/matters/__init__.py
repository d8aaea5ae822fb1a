"""Matter sheets: a law department's or an insurer's table, with one lawsuit a row."""
