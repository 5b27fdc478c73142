"""Flecha: exercises in structural mechanics, generated and graded."""
