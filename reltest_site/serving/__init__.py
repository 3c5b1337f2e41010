"""Running the web application and its background worker."""
