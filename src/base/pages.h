/* Touching new memory a small page at a time can take a third of a solve. */
#pragma once
#include <stddef.h>

#define HUGE_PAGE ((size_t)2 << 20)

/* Asks for huge pages within memory that has not been touched yet, where the system has them. */
void AdviseHugePages(void *start, size_t size);
