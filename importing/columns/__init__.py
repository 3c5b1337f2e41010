"""Headers and contents to roles, and the choice of a layout."""
