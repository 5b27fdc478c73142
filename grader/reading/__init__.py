"""From what a student typed to numbers and formulas, with no regard to the key."""
