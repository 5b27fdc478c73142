"""From typed answers and a key to marks, grades and feedback. Internal."""
