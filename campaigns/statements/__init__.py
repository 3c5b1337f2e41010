"""What the supplier has said of the specification and the result, and whether it still holds."""
