"""What each student gets back."""
