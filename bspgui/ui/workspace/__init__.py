"""Saved workspaces. docs/workspaces.md describes the file. Nothing in this package touches Qt."""
