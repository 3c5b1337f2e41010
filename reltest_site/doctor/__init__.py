"""The checks of `reltest doctor`. They call what start-up calls, and write nothing."""
