/* An entry is a header, the row's values, and its texts, in the machine's own byte order. Nothing waits for the disk.
   Instead each entry has a checksum, and a file ends at the first entry that a kill or a power cut has spoilt. */
#include "series_journal.h"
#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/stat.h>

#define FILE_PREFIX "rows-"

typedef struct {
  uint64_t checksum; /* of all that follows it in the entry */
  uint64_t bytes;    /* of the whole entry */
  uint64_t index, valueCount;
} EntryHeader;

/* The 64-bit FNV-1a hash. */
static uint64_t Checksum(const char *entry, size_t bytes)
{
  uint64_t hash = 0xcbf29ce484222325;

  for (size_t i = sizeof hash; i < bytes; i++) hash = (hash ^ (unsigned char)entry[i]) * 0x100000001b3;
  return hash;
}

static FILE *OpenFile(const Journal *journal, int number, const char *mode)
{
  char path[PETSC_MAX_PATH_LEN + 32];

  snprintf(path, sizeof path, "%s/" FILE_PREFIX "%d", journal->folder, number);
  return fopen(path, mode);
}

static void CloseFile(FILE **stream)
{
  if (*stream) fclose(*stream);
}

static void CloseFolder(DIR **folder)
{
  if (*folder) closedir(*folder);
}

int JournalFileNumber(const char *name)
{
  char *end;

  if (strncmp(name, FILE_PREFIX, strlen(FILE_PREFIX)) != 0) return 0;
  const long number = strtol(name + strlen(FILE_PREFIX), &end, 10);
  return !*end && number > 0 && number < INT_MAX ? (int)number : 0;
}

/* A rank takes the first number that is free, so a later run has higher ones. */
static FILE *OpenOwnFile(Journal *journal)
{
  FILE *stream;

  if (journal->ownFile) return OpenFile(journal, journal->ownFile, "ab");
  do stream = OpenFile(journal, ++journal->ownFile, "wbx");
  while (!stream && errno == EEXIST);
  return stream;
}

PetscErrorCode JournalAppend(Journal *journal, PetscInt index, JournalRow row)
{
  const size_t valueBytes = row.values.count * sizeof(double);
  EntryHeader header = {.bytes = sizeof header + valueBytes, .index = index, .valueCount = row.values.count};
  Owned(FreeArray) char *entry = NULL;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < JOURNAL_TEXTS; i++) header.bytes += strlen(row.texts[i]) + 1;
  PetscCall(PetscMalloc1(header.bytes, &entry));
  memcpy(entry, &header, sizeof header);
  memcpy(entry + sizeof header, row.values.values, valueBytes);
  char *next = entry + sizeof header + valueBytes;
  for (PetscInt i = 0; i < JOURNAL_TEXTS; i++) next = stpcpy(next, row.texts[i]) + 1;
  header.checksum = Checksum(entry, header.bytes);
  memcpy(entry, &header, sizeof header);

  FILE *stream = OpenOwnFile(journal);
  const bool written = stream && fwrite(entry, header.bytes, 1, stream) == 1, closed = stream && !fclose(stream);
  PetscCheck(written && closed, PETSC_COMM_SELF, PETSC_ERR_FILE_WRITE, "%s: cannot write in %s: %s", journal->option,
             journal->folder, strerror(errno));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Whether the bytes of an entry hold that many values, and then all the texts. */
static bool FindRow(char *entry, EntryHeader header, JournalRow *row)
{
  const char *end = entry + header.bytes;

  if (header.valueCount > (header.bytes - sizeof header) / sizeof(double)) return false;
  row->values = (RealList){(PetscInt)header.valueCount, (double *)(void *)(entry + sizeof header)};
  const char *next = entry + sizeof header + header.valueCount * sizeof(double);
  for (PetscInt i = 0; i < JOURNAL_TEXTS; i++, next++) {
    row->texts[i] = next;
    if (!(next = memchr(next, '\0', end - next))) return false;
  }
  return true;
}

/* Reads the entry at which the stream stands. The index is -1 if there is no sound one. */
static PetscErrorCode ReadEntry(FILE *stream, int64_t *index, JournalRow *row, char **storage)
{
  EntryHeader header;
  struct stat status;

  PetscFunctionBegin;
  *index = -1;
  if (fread(&header, sizeof header, 1, stream) != 1 || fstat(fileno(stream), &status) ||
      header.bytes <= sizeof header || header.bytes > (uint64_t)status.st_size)
    PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscMalloc1(header.bytes, storage));
  memcpy(*storage, &header, sizeof header);
  if (fread(*storage + sizeof header, header.bytes - sizeof header, 1, stream) == 1 &&
      header.checksum == Checksum(*storage, header.bytes) && FindRow(*storage, header, row))
    *index = (int64_t)header.index;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A failure gives way to a result, or to a later run's failure. */
static PetscErrorCode ScanFile(Journal *journal, int number, PetscInt count)
{
  Owned(CloseFile) FILE *stream = OpenFile(journal, number, "rb");

  PetscFunctionBegin;
  PetscCheck(stream, PETSC_COMM_SELF, PETSC_ERR_FILE_READ, "%s: cannot read %s/" FILE_PREFIX "%d: %s", journal->option,
             journal->folder, number, strerror(errno));
  for (;;) {
    Owned(FreeArray) char *storage = NULL;
    const long offset = ftell(stream);
    JournalRow row;
    int64_t index;

    PetscCall(ReadEntry(stream, &index, &row, &storage));
    if (index < 0 || index >= count) PetscFunctionReturn(PETSC_SUCCESS);
    const bool failed = !strcmp(row.texts[JOURNAL_OUTCOME], "failed");
    JournalPlace *place = &journal->places[index];
    if (!place->file || (place->failed && (!failed || number > place->file)))
      *place = (JournalPlace){number, failed, offset};
  }
}

PetscErrorCode JournalScan(Journal *journal, PetscInt count)
{
  Owned(CloseFolder) DIR *folder = opendir(journal->folder);

  PetscFunctionBegin;
  PetscCheck(folder, PETSC_COMM_SELF, PETSC_ERR_FILE_READ, "%s: cannot read the folder %s: %s", journal->option,
             journal->folder, strerror(errno));
  PetscCall(PetscFree(journal->places));
  PetscCall(PetscCalloc1(count, &journal->places));
  for (const struct dirent *entry; (entry = readdir(folder));)
    if (JournalFileNumber(entry->d_name)) PetscCall(ScanFile(journal, JournalFileNumber(entry->d_name), count));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode JournalRead(const Journal *journal, PetscInt index, JournalRow *row, char **storage)
{
  const JournalPlace place = journal->places[index];
  Owned(CloseFile) FILE *stream = OpenFile(journal, place.file, "rb");
  int64_t found = -1;

  PetscFunctionBegin;
  if (stream && !fseek(stream, place.offset, SEEK_SET)) PetscCall(ReadEntry(stream, &found, row, storage));
  PetscCheck(found == index, PETSC_COMM_SELF, PETSC_ERR_FILE_READ,
             "%s: %s/" FILE_PREFIX "%d has changed or gone; run again", journal->option, journal->folder, place.file);
  PetscFunctionReturn(PETSC_SUCCESS);
}
