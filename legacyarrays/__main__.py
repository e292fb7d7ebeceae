import os
import sys

if __name__ == "__main__":
    if not sys.flags.safe_path:
        # This is the working folder, whose modules are the program's. Its own folder takes this place when it starts.
        sys.path[0] = os.devnull

    from legacyarrays.cli import main

    main(prog_name="legacyarrays")
