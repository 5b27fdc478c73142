"""What each kind of document holds: sheets, solutions and the catalogue."""
