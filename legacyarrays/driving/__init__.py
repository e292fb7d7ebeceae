"""Drives a program in another process, from a test."""
