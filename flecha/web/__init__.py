"""The answer pages of `flecha serve`, and the page of `flecha preview`."""
