"""How symbols, numbers, units and formulas are written, as LaTeX mathematics or plain text."""
