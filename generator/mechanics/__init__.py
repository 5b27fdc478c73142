"""The exact solution. Knows nothing of files, students or typesetting."""
