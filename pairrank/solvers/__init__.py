"""The numerical code. It takes arrays and returns arrays, and knows no names."""
