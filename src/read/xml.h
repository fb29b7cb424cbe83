/* An XML document as a list of its elements. */
#pragma once
#include "sketch.h"

typedef struct {
  char **attributes; /* names and values in turn, then NULL */
  const char *name;
  const char *space; /* its namespace, or "" */
  char *text;        /* of an element named style; otherwise NULL */
  size_t size;       /* of its name and attributes, in bytes */
  PetscInt line;
  PetscInt end; /* the elements after it and before this one lie within it */
} XmlElement;

typedef struct {
  PetscInt count;
  XmlElement *elements; /* in the file's order, from the root */
} Xml;

/* Opens nothing that the text refers to. Refusals name the sketch's file. The caller destroys it, even after one. */
PetscErrorCode XmlParse(const char *text, Sketch *sketch, Xml *xml);
void XmlDestroy(Xml *xml);

/* The value, or NULL. The name of one in a namespace is that namespace, a space, and its own name. */
char *XmlAttribute(const XmlElement *element, const char *name);
