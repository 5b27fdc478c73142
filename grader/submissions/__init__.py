"""What students sent, from wherever it came."""
