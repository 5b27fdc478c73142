"""Documents as Typst, and as PDFs by the embedded engine."""
