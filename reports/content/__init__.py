"""What a report says, worked out from its proof."""
