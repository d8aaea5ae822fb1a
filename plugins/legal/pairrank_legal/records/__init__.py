"""What court records say, whatever their format: cases, courts, judges, numbers and subjects."""
