"""The author's safety net: every key against a second method, and the report on a problem."""
