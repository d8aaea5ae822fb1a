"""The hooks of the sports plugin."""
