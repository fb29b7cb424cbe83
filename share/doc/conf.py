"""Sphinx's settings for `make doc`. share/generators/site_sources.py gathers the pages."""
import shutil
import sys
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "src/binding/python"))

project = "periscat"
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.mathjax"]
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 4
highlight_language = "none"
smartquotes = False
default_role = "code"

# A reference to a C call that does not exist is a warning. Those to other libraries' types are not.
nitpicky = True
nitpick_ignore_regex = [("c:identifier", ".*"), ("py:.*", ".*")]

autodoc_default_options = {"members": True, "show-inheritance": True}
autodoc_member_order = "bysource"
autodoc_typehints = "none"

toc_object_entries = False
html_title = project
html_show_copyright = html_copy_source = False
html_theme_options = {"page_width": "1300px", "sidebar_width": "260px", "body_max_width": "none", "font_size": "16px"}
html_sidebars = {"**": ["about.html", "searchbox.html", "navigation.html"]}

# MathJax 2, as Debian and conda-forge install it. Without it the pages load Sphinx's default from the web.
MATHJAX = [folder for folder in (Path(sys.prefix, "lib/mathjax"), Path("/usr/share/javascript/mathjax"))
           if (folder / "MathJax.js").exists()]
if MATHJAX:
    mathjax_path = "mathjax/MathJax.js?config=TeX-AMS_SVG-full"
    myst_update_mathjax = False  # its settings are for later versions, and make this one skip every formula


def copy_mathjax(app: Any, failure: Exception | None) -> None:
    """Without its web fonts and other bulk, which formulas drawn as SVG in the default font do not need."""
    if MATHJAX and not failure:
        unused = shutil.ignore_patterns("unpacked", "test", "docs", "localization", "HTML-CSS", "STIX*", "*-Math",
                                        "Gyre-*", "Latin-Modern", "Neo-Euler", "MML_*", "AM_*", "TeX-MML-*")
        shutil.copytree(MATHJAX[0], Path(app.outdir, "_static/mathjax"), ignore=unused, dirs_exist_ok=True)


def setup(app: Any) -> None:
    app.connect("build-finished", copy_mathjax)
