"""Seeded generators, each returning an arc table."""
