"""What every layer stands on: errors, array types, names, intervals, progress and atomic writes."""
