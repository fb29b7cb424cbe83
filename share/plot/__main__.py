"""Lets Python run this folder: python3 share/plot FILE.h5."""
import sys

from periscat_plot.command import main

sys.exit(main(sys.argv[1:]))
