"""From a test log to a verdict. Free of Django."""
