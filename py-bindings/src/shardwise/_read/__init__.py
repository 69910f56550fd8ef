"""Plans a read against its databases, and runs the plan."""
