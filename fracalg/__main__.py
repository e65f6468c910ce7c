import os
import sys

if __name__ == "__main__":
    # `python -m` searches the current folder first, where a user's fractions.py would replace Python's.
    if not sys.flags.safe_path and os.path.abspath(sys.path[0]) == os.getcwd():
        sys.path.append(sys.path.pop(0))

    from fracalg.cli import main

    sys.exit(main())
