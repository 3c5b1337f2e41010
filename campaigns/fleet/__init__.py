"""What each item is doing, where it is, and what it gave to the test."""
