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

html_title = project
html_show_copyright = html_copy_source = False
html_theme_options = {"page_width": "1200px", "sidebar_width": "240px"}
html_sidebars = {"**": ["about.html", "searchbox.html", "navigation.html"]}

# MathJax 2, as Debian and conda-forge install it. Without it the pages load Sphinx's default from the web.
MATHJAX = [folder for folder in (Path(sys.prefix, "lib/mathjax"), Path("/usr/share/javascript/mathjax"))
           if (folder / "MathJax.js").exists()]
if MATHJAX:
    mathjax_path = "mathjax/MathJax.js?config=TeX-AMS_SVG-full"


def copy_mathjax(app: Any, failure: Exception | None) -> None:
    """Only what draws formulas as SVG, which needs no web fonts."""
    if MATHJAX and not failure:
        target = Path(app.outdir, "_static/mathjax")
        for part in "config", "extensions", "jax/element", "jax/output/SVG/autoload", "jax/output/SVG/fonts/TeX":
            shutil.copytree(MATHJAX[0] / part, target / part, dirs_exist_ok=True)
        shutil.copy(MATHJAX[0] / "MathJax.js", target)


def setup(app: Any) -> None:
    app.connect("build-finished", copy_mathjax)
