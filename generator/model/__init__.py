"""What a problem is, apart from how it is read, solved or printed."""
