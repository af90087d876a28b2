"""What has changed between two versions or editions of a guide."""
