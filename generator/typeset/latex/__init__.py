"""Documents as LaTeX, and as PDFs by pdflatex."""
