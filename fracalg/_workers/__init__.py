"""Work in processes that can be killed: hard time limits, parallel batches and clusters."""
