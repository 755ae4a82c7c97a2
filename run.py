"""Build, test or open the course. For the commands: python run.py --help"""

import sys

if __name__ == "__main__":
    if sys.version_info[:2] < (3, 11):
        sys.exit(
            "This course needs Python 3.11 or newer, and this is Python %d.%d.\n"
            "Install a newer one from python.org, and run the same command with it."
            % sys.version_info[:2]
        )
    from tools.commands import main

    sys.exit(main())
