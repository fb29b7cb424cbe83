/* Tells the formats of drawings apart. */
#pragma once
#include "base/support.h"

typedef enum { FORMAT_TABLE, FORMAT_DXF, FORMAT_SVG } Format;

/* Of plain text. Whatever is no drawing counts as a table. */
Format FormatOfText(const char *text);

/* From a file's first bytes: the name of a format of drawings or images that is not read, with its article, or NULL. */
const char *ForeignDrawingName(const char *path, const char *data, size_t size);
