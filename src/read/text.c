/* Detects a file's encoding, and spells its text in ASCII. */
#include "read/text.h"
#include "read/formats.h"
#include <errno.h>
#include <iconv.h>
#include <string.h>
#include <wchar.h>

enum { LIMIT_MEBIBYTES = 64, FIRST_BLOCK = 4096 };

typedef struct {
  char *data;
  size_t size;
} Bytes;

/* A file that is being loaded. */
typedef struct {
  const char *path, *label;
  bool takesDrawings;
} Request;

static bool StartsWith(Bytes bytes, const char *prefix)
{
  return bytes.size >= strlen(prefix) && memcmp(bytes.data, prefix, strlen(prefix)) == 0;
}

static PetscErrorCode RefuseKnownFormat(Bytes bytes, const Request *request)
{
  static const char *const formats[][2] = {{"PK\3\4", "an xlsx, ods or zip"},
                                           {"\xd0\xcf\x11\xe0", "an xls"},
                                           {"\x89HDF", "an HDF5"},
                                           {"\x1f\x8b", "a gzip"},
                                           {"\x93NUMPY", "a NumPy"}};
  const char *label = request->label, *drawing = ForeignDrawingName(request->path, bytes.data, bytes.size);

  PetscFunctionBeginUser;
  CheckInput(!drawing, "%s is %s file; %s", label, drawing,
             request->takesDrawings ? "export the outlines as ASCII DXF or plain SVG"
                                    : "save it as plain text, or a table as CSV");
  for (PetscInt i = 0; i < LENGTH(formats); i++)
    CheckInput(!StartsWith(bytes, formats[i][0]), "%s is %s file; save it as plain text, or a table as CSV", label,
               formats[i][1]);
  CheckInput(bytes.size < 4 || memcmp(bytes.data, "\0\0\0\0", 4) != 0,
             "%s is a binary file; save it as plain text, or a table as CSV", label);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Never seeks, so that pipes work. */
static PetscErrorCode ReadBytes(FILE *file, const Request *request, Bytes *bytes)
{
  const char *label = request->label;

  PetscFunctionBeginUser;
  for (size_t capacity = FIRST_BLOCK; !feof(file); capacity *= 2) {
    CheckInput(capacity <= (size_t)LIMIT_MEBIBYTES << 20, "%s is endless or holds %d MiB or more; give fewer rows",
               label, LIMIT_MEBIBYTES);
    PetscCall(PetscRealloc(capacity, &bytes->data));
    bytes->size += fread(bytes->data + bytes->size, 1, capacity - bytes->size, file);
    CheckInput(!ferror(file) || errno != EISDIR, "%s is a directory; name a file", label);
    CheckInput(!ferror(file), "%s cannot be read: %s", label, strerror(errno));
    PetscCall(RefuseKnownFormat(*bytes, request));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Most characters are ASCII, so zero bytes tell the wide encodings apart where no byte-order mark does. They are 3/4 of
   UTF-32 and 1/2 of UTF-16, and the line is drawn between, at 5/8. In UTF-16 they are nearly all at odd places, or
   nearly all at even ones. */
static const char *DetectEncoding(Bytes bytes)
{
  size_t zeros[4] = {0};

  for (size_t i = 0; i < bytes.size; i++) zeros[i % 4] += !bytes.data[i];
  const size_t even = zeros[0] + zeros[2], odd = zeros[1] + zeros[3];
  if (even + odd > bytes.size / 8 * 5) return zeros[3] > zeros[0] ? "UTF-32LE" : "UTF-32BE";
  if (StartsWith(bytes, "\xff\xfe")) return "UTF-16LE";
  if (StartsWith(bytes, "\xfe\xff")) return "UTF-16BE";
  if (odd > 4 * even + bytes.size / 8) return "UTF-16LE";
  if (even > 4 * odd + bytes.size / 8) return "UTF-16BE";
  return "UTF-8";
}

/* The bytes as a string, in UTF-8 if they were wide. A zero, or a damaged wide character, becomes a control character,
   which is refused later with its line. */
static PetscErrorCode Narrow(Bytes bytes, const char *label, char **string)
{
  const char *encoding = DetectEncoding(bytes);
  size_t room = 2 * bytes.size;

  PetscFunctionBeginUser;
  PetscCall(PetscMalloc1(room + 2, string));
  char *end = *string;
  if (strcmp(encoding, "UTF-8") != 0) {
    iconv_t converter = iconv_open("UTF-8", encoding);

    CheckInput((intptr_t)converter != -1, "%s is in %s, which this system cannot decode; save it as UTF-8", label,
               encoding);
    if (iconv(converter, &bytes.data, &bytes.size, &end, &room) == (size_t)-1) *end++ = '\0';
    iconv_close(converter);
  } else
    for (size_t i = 0; i < bytes.size; i++) *end++ = bytes.data[i];
  for (char *next = *string; next < end; next++)
    if (!*next) *next = '\1';
  *end = '\0';
  PetscFunctionReturn(PETSC_SUCCESS);
}

int CharacterLength(const char *start)
{
  const unsigned char *text = (const unsigned char *)start;
  const int length = text[0] < 0x80   ? 1
                     : text[0] < 0xC2 ? 0
                     : text[0] < 0xE0 ? 2
                     : text[0] < 0xF0 ? 3
                     : text[0] < 0xF5 ? 4
                                      : 0;

  for (int i = 1; i < length; i++)
    if ((text[i] & 0xC0) != 0x80) return 0;
  if ((text[0] == 0xE0 && text[1] < 0xA0) || (text[0] == 0xED && text[1] > 0x9F)) return 0;
  return (text[0] == 0xF0 && text[1] < 0x90) || (text[0] == 0xF4 && text[1] > 0x8F) ? 0 : length;
}

/* A byte that is not UTF-8 comes from a code page, of which only the no-break space, the dash and the signs of units
   can be data. */
static wchar_t TakeCharacter(const char **cursor)
{
  const int length = CharacterLength(*cursor);
  wchar_t code = (unsigned char)*(*cursor)++;

  if (!length) return code == 0x96 ? '-' : wcschr(L"\xa0\xb5\xc5", code) ? code : FOREIGN[0];
  if (length > 1) code &= 0x7f >> length;
  for (int i = 1; i < length; i++) code = code << 6 | (*(*cursor)++ & 0x3f);
  return code;
}

/* Appends the ASCII spelling of a character, which is never longer than the character is in UTF-8. */
static char *Spell(char *end, wchar_t code)
{
  if (code == 0xfeff || (code >= 0x200b && code <= 0x200f)) return end; /* byte-order marks and other invisibles */
  if (code == 0x30a) return end;                                        /* the ring of a decomposed angstrom sign */
  if (code >= 0xff01 && code <= 0xff5e) code -= 0xfee0;                 /* full-width forms */
  if (code == 0x2081 || code == 0x2082) {                               /* the subscripts of x1 and x2 */
    *end++ = '_';
    code += '0' - 0x2080;
  }
  if (code < 0x80 && code != '\f' && code != '\v' && code != '\r') *end = (char)code;
  else if (wcschr(L"\f\xa0\x2002\x2003\x2007\x2009\x202f\x3000", code)) *end = ' ';
  else if (wcschr(L"\x2010\x2011\x2012\x2013\x2212", code)) *end = '-';
  else if (wcschr(L"\x201c\x201d\x201e", code)) *end = '"';
  else if (wcschr(L"\r\v\x85\x2028\x2029", code)) *end = '\n';
  else if (wcschr(L"\xb5\x3bc", code)) *end = 'u';
  else if (wcschr(L"\xc5\xe5\x212b", code)) *end = 'A';
  else *end = FOREIGN[0];
  return end + 1;
}

/* Unifies the line ends, drops a final Ctrl-Z and refuses other control characters. */
static PetscErrorCode SpellAll(Text *text, const char *label)
{
  const size_t size = strlen(text->original) + 1;
  PetscInt line = 1;

  PetscFunctionBeginUser;
  PetscCall(PetscMalloc2(size, &text->plain, size, &text->origins));
  char *end = text->plain;
  for (const char *next = text->original; *next;) {
    if (*next == '\x1a' && !next[strspn(next, "\x1a\r\n")]) break;
    next += *next == '\r' && next[1] == '\n';
    const int origin = (int)(next - text->original);
    for (const char *spelled = Spell(end, TakeCharacter(&next)); end < spelled; line += *end++ == '\n') {
      CheckInput(*end >= ' ' || *end == '\n' || *end == '\t',
                 "%s line %" PetscInt_FMT ": binary or damaged text; save it as plain text, or a table as CSV", label,
                 line);
      text->origins[end - text->plain] = origin;
    }
  }
  *end = '\0';
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Decode(Bytes bytes, const char *label, Text *text)
{
  PetscErrorCode outcome = Narrow(bytes, label, &text->original);

  PetscFunctionBeginUser;
  if (!outcome) outcome = SpellAll(text, label);
  if (outcome) PetscCall(TextDestroy(text));
  PetscCall(outcome);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Load(const Request *request, Text *text)
{
  const char *label = request->label;
  Bytes bytes = {0};

  PetscFunctionBeginUser;
  *text = (Text){0};
  FILE *file = fopen(request->path, "rb");
  CheckInput(file, "%s cannot be opened: %s", label, strerror(errno));
  PetscErrorCode outcome = ReadBytes(file, request, &bytes);
  fclose(file);
  if (!outcome) outcome = Decode(bytes, label, text);
  PetscCall(PetscFree(bytes.data));
  PetscCall(outcome);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode TextLoad(const char *path, const char *label, Text *text)
{
  return Load(&(Request){path, label, false}, text);
}

PetscErrorCode TextLoadOutlines(const char *path, const char *label, Text *text)
{
  return Load(&(Request){path, label, true}, text);
}

PetscErrorCode TextDestroy(Text *text)
{
  PetscFunctionBeginUser;
  PetscCall(PetscFree(text->original));
  PetscCall(PetscFree2(text->plain, text->origins));
  PetscFunctionReturn(PETSC_SUCCESS);
}

void TextWriteOriginal(const Text *text, const char *start, size_t length, FILE *stream)
{
  if (!length) return;
  const char *first = text->original + text->origins[start - text->plain],
             *last = text->original + text->origins[start - text->plain + length - 1];

  fwrite(first, 1, last - first + PetscMax(1, CharacterLength(last)), stream);
}

const char *TextSignName(const Text *text, const char *plain)
{
  static const struct {
    const wchar_t *signs;
    const char *name;
  } names[] = {{L"\x3b1", "alpha"},
               {L"\x3b2", "beta"},
               {L"\x3b4\x394\x2206", "delta"},
               {L"\x3b5\x3f5\x25b\x190\x2107", "eps"},
               {L"\x3b8", "theta"},
               {L"\x3ba\x3f0", "kappa"},
               {L"\x3bb\x39b", "lambda"},
               {L"\x3bd", "nu"},
               {L"\x3c3", "sigma"},
               {L"\x3c7", "chi"},
               {L"\x3c8\x3a8", "psi"},
               {L"\x3c9", "omega"},
               {L"\x127\x210f", "hbar"},
               {L"\xf1", "n"},
               {L"\x303", ""},
               {L"\xc5\xe5\x212b", "angstrom"},
               {L"\x2032\x2019", "'"},
               {L"\x2033", "''"},
               {L"\x207b", "^-"},
               {L"\xb9", "1"},
               {L"\xb2", "^2"},
               {L"\xb3", "^3"},
               {L"\x2074\x2075\x2076\x2077\x2078\x2079", "^?"},
               {L"\xd7\xb7", "*"},
               {L"\xb1", " error "},
               {L"\x1d63", "_r"},
               {L"\x1d62", "_i"},
               {L"\x2092", "_o"},
               {L"\x2091", "_e"},
               {L"\x2225", " parallel"},
               {L"\x22a5", " perpendicular"}};
  const char *original = text->original + text->origins[plain - text->plain];
  const wchar_t code = TakeCharacter(&original);

  for (PetscInt i = 0; i < LENGTH(names); i++)
    if (wcschr(names[i].signs, code)) return names[i].name;
  return NULL;
}

void TextLabel(const char *option, const char *path, char label[], size_t size)
{
  snprintf(label, size, "%s: %s", option, path);
  for (char *next = label; *next; next++)
    if ((unsigned char)*next < ' ') *next = '?';
}
