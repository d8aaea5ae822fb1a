"""The hooks of the legal plugin."""
