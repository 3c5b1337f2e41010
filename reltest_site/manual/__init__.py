"""The manual in docs/, served inside the application."""
