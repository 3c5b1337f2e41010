"""Reading users' CSV files and workbooks into a test log. Free of Django."""
