from .counsel import parse_counsel as parse_counsel
