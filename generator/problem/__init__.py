"""Reading and validating problem files."""
