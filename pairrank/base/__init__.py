"""What every layer stands on: array types, errors, progress, atomic writes and former paths."""
