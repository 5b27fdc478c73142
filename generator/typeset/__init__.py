"""One document model, and its LaTeX, Typst and HTML writers."""
