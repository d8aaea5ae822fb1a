"""``model.json``, in every version."""
