import sys

from edaflow.cli.main import main

sys.exit(main())
