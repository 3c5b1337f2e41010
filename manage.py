#!/usr/bin/env python
"""The `reltest` command, under the name that Django users expect."""

import sys

from reltest_site.cli import main

if __name__ == "__main__":
    sys.exit(main())
