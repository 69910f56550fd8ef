"""Conducts a write, and hands its rows to the core's encoder."""
