"""What the overview and the list of campaigns say about a campaign."""
