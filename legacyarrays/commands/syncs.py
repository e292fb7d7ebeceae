"""Sync objects."""
