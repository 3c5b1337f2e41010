"""One module per `reltest` command, each with `add_arguments(parser)` and `run(options)`."""
