"""Terms: the parts of which z, the log odds for side a, is the sum."""
