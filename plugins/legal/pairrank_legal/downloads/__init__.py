"""Fetching public files: the authors' table, CAP's volumes and the IDB."""
