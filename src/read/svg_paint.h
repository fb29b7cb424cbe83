/* What the paint of an SVG shape says of its outlines. */
#pragma once
#include "svg_page.h"
#include "svg_style.h"

/* Whether a viewer shows an element with all that it holds; and a shape with this style, which includes what it
   inherits. */
bool SvgIsDisplayed(const Style *style);
bool SvgIsPainted(const Style *style);

/* For a shape whose strokes start at this one. It closes those that are filled, and cautions where a viewer would show
   something else than their insides. `colour` is the fill of the shapes so far, or NULL. */
PetscErrorCode SvgPaint(const Style *style, const Page *page, PetscInt first, const char **colour, Sketch *sketch);
