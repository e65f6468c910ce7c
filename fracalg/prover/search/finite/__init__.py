"""What the search adds for a statement over one finite field."""
