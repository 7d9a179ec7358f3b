"""The rules of this method."""
