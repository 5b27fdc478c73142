"""Speed and memory. Run them all with `make bench`, on a quiet machine."""
