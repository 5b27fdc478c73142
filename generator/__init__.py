"""From a problem file to each student's variant and its documents. Internal."""
