#!/usr/bin/env python3
"""Run a Dualdex command. `python manage.py help` lists them."""

from indexer.command_line import main

if __name__ == "__main__":
    main()
