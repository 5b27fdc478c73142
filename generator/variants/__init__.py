"""Drawing each student's values, and the frozen key."""
