"""What is asked, and the parts of a structure, in words."""
