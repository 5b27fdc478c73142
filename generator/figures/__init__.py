"""Scenes of simple shapes and labels, laid out from the model."""
