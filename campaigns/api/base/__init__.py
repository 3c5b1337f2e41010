"""What all endpoints share. Settings name some of these modules, so nothing is imported here."""
