/* Knows formats by their content, and by the file's name only where the content has no mark. */
#include "formats.h"
#include <strings.h>

/* Passes over a line that holds just this word, if the next that is not blank does. */
static bool TakeLine(const char **cursor, const char *word)
{
  const char *next = *cursor + strspn(*cursor, " \t\n");

  if (strncasecmp(next, word, strlen(word)) != 0) return false;
  next += strlen(word);
  next += strspn(next, " \t");
  if (*next != '\n') return false;
  *cursor = next + 1;
  return true;
}

Format FormatOfText(const char *text)
{
  if (text[strspn(text, " \t\n")] == '<' && (strstr(text, "<svg") || strstr(text, ":svg"))) return FORMAT_SVG;
  while (TakeLine(&text, "999")) text += strcspn(text, "\n");
  return TakeLine(&text, "0") && TakeLine(&text, "SECTION") ? FORMAT_DXF : FORMAT_TABLE;
}

static bool HasEnding(const char *path, const char *ending)
{
  return strlen(path) >= strlen(ending) && !strcasecmp(path + strlen(path) - strlen(ending), ending);
}

/* A binary STL file has a header of any content, the count of its triangles, and so many bytes for each. */
static bool IsBinaryStl(const unsigned char *data, size_t size)
{
  enum { HEADER = 80, COUNT = 4, TRIANGLE = 50 };
  size_t count = 0;

  for (int i = COUNT - 1; i >= 0 && size > HEADER + COUNT; i--) count = count << 8 | data[HEADER + i];
  return count && size == HEADER + COUNT + TRIANGLE * count;
}

#define MARK(text) text, sizeof(text) - 1

const char *ForeignDrawingName(const char *path, const char *data, size_t size)
{
  static const struct {
    size_t offset;
    const char *mark;
    size_t length;
    const char *name;
    const char *within; /* if given, this must be in its head; "" stands for a zero byte */
    const char *ending; /* if given, this must end its name */
  } formats[] = {{0, MARK("AutoCAD Binary DXF"), "a binary DXF", NULL, NULL},
                 {0, MARK("AC10"), "a DWG", "", NULL},
                 {0, MARK("\0\6\0\2"), "a GDSII", NULL, NULL},
                 {0, MARK("%SEMI-OASIS"), "an OASIS", NULL, NULL},
                 {0, MARK("%PDF-"), "a PDF", NULL, NULL},
                 {0, MARK("%!PS"), "a PostScript or EPS", NULL, NULL},
                 {0, MARK("\xc5\xd0\xd3\xc6"), "an EPS", NULL, NULL},
                 {0, MARK("ISO-10303-21"), "a STEP", NULL, NULL},
                 {72, MARK("S      1"), "an IGES", "G      1", NULL},
                 {72, MARK("S0000001"), "an IGES", "G0000001", NULL},
                 {0, MARK("solid"), "an STL", "facet normal", NULL},
                 {0, MARK(""), "a Gerber", "%FSLAX", NULL},
                 {0, MARK(""), "a CIF", "DS ", ".cif"},
                 {0, MARK("\x1f\x8b"), "a compressed SVG (svgz)", NULL, ".svgz"},
                 {40, MARK(" EMF\0"), "an EMF", NULL, NULL},
                 {0, MARK("\xd7\xcd\xc6\x9a"), "a WMF", NULL, NULL},
                 {0, MARK("\x89PNG"), "a PNG", NULL, NULL},
                 {0, MARK("\xff\xd8\xff"), "a JPEG", NULL, NULL},
                 {0, MARK("GIF8"), "a GIF", NULL, NULL},
                 {0, MARK("II*\0"), "a TIFF", NULL, NULL},
                 {0, MARK("MM\0*"), "a TIFF", NULL, NULL},
                 {0, MARK("BM"), "a BMP", "", NULL},
                 {8, MARK("WEBPVP8"), "a WebP", NULL, NULL}};
  char head[1024] = "";

  memcpy(head, data, PetscMin(size, sizeof head - 1));
  const bool binary = strlen(head) < PetscMin(size, sizeof head - 1);
  for (PetscInt i = 0; i < LENGTH(formats); i++) {
    const char *within = formats[i].within;

    if (memcmp(head + formats[i].offset, formats[i].mark, formats[i].length) != 0) continue;
    if (within && (*within ? !strstr(head, within) : !binary)) continue;
    if (!formats[i].ending || HasEnding(path, formats[i].ending)) return formats[i].name;
  }
  return IsBinaryStl((const unsigned char *)data, size) ? "an STL" : NULL;
}
