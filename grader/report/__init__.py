"""report.html: the class as its instructor wants to see it."""
