"""Fitting files into a campaign, and giving its data back. The services do the writing."""
