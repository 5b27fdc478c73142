"""Printing documents, and keeping the output folder whole."""
