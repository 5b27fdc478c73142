"""LaTeX mathematics, read into a tree so that nothing but mathematics reaches an engine."""
