/* The elements of an SVG drawing that are shapes. */
#pragma once
#include "svg_page.h"

typedef PetscErrorCode (*SvgShape)(const XmlElement *element, const Page *page, Sketch *sketch);

/* What draws the element of this name, or NULL. */
SvgShape SvgShapeNamed(const char *name);
