import sys

from certdf.cli import main

sys.exit(main())
