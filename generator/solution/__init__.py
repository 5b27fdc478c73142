"""The worked solution of a problem, derived from its model."""
