"""Answers the core's questions, in threads that can be stopped."""
