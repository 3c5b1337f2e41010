"""The planner: pages that design and compare test plans, and hand one to a campaign."""

# The largest optimal plan that a web request designs. It bounds the work of every request.
MAX_WEB_ROWS = 350
