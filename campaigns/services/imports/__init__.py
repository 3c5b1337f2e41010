"""The services that bring files into a campaign, and take an import back."""
