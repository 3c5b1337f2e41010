import sys

from reltest_site.cli import main

sys.exit(main())
