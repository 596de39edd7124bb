"""Lists the names that scripts and QGIS models rely on, one on a line, or checks a build against such a list."""

import argparse
import sys
from pathlib import Path

from command_line import command_line
from job_outputs import job_outputs
from plugin_parameters import plugin_parameters


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("command", type=Path, help="the spanwright command")
    parser.add_argument("plugins", type=Path, help="the folder that holds the plugin")
    parser.add_argument("--holds", type=Path, metavar="RECORD", help="fail if a line of this list is missing")
    args = parser.parse_args()
    command = args.command.resolve()
    lines = {*command_line(command), *job_outputs(command), *plugin_parameters(args.plugins)}
    if args.holds is None:
        print("\n".join(sorted(lines)))
        return
    recorded = args.holds.read_text(encoding="utf-8").splitlines()
    missing = [line for line in recorded if line not in lines]
    if missing:
        sys.exit("\n  ".join(["The last release had these, and this build does not:", *missing]))
    print(f"All {len(recorded)} lines of {args.holds.name} hold.")


if __name__ == "__main__":
    main()
