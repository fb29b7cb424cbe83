"""Sphinx's settings for `make doc`. share/generators/site_sources.py gathers the pages."""
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "src/binding/python"))

project = "periscat"
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.mathjax"]
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 4
highlight_language = "none"
default_role = "code"

# A reference to a C call that does not exist is a warning. Those to other libraries' types are not.
nitpicky = True
nitpick_ignore_regex = [("c:identifier", ".*"), ("py:.*", ".*")]

# A class shows what it inherits, except from the classes that are named here.
autodoc_default_options = {"members": True, "show-inheritance": True,
                           "inherited-members": "BaseException,Mapping,Shape,Stated"}
autodoc_member_order = "bysource"
autodoc_typehints = "none"

toc_object_entries = False
html_title = project
html_show_copyright = html_copy_source = False
html_theme_options = {"page_width": "1300px", "sidebar_width": "260px", "body_max_width": "none", "font_size": "16px"}
html_sidebars = {"**": ["about.html", "searchbox.html", "navigation.html"]}

# The site gets a copy of conda-forge's MathJax 3 or of Debian's MathJax 2. Without one it loads Sphinx's from the web.
CONDA_MATHJAX = Path(sys.prefix, "lib/mathjax/es5/tex-svg-full.js")
DEBIAN_MATHJAX = Path("/usr/share/javascript/mathjax/MathJax.js")
if CONDA_MATHJAX.exists():
    html_static_path, mathjax_path = [str(CONDA_MATHJAX)], CONDA_MATHJAX.name
elif DEBIAN_MATHJAX.exists():
    html_static_path, mathjax_path = [str(DEBIAN_MATHJAX.parent)], "MathJax.js?config=TeX-AMS_SVG-full"
    myst_update_mathjax = False  # its settings are for later versions, and make this one skip every formula
    # Formulas that are drawn as SVG in the default font need little of that folder.
    exclude_patterns = ["fonts", "localization", "test", "unpacked", "config/[!T]*", "jax/output/[!S]*",
                        "jax/output/SVG/fonts/[!T]*"]
