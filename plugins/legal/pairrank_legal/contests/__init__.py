"""The sources that drive a whole corpus through the shards and the IDB, to make contests."""
