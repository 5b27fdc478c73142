"""Verdicts, credit and comments for typed answers, from the key alone."""
