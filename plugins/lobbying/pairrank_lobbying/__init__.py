"""Rank organisations by how often measures go their way."""
