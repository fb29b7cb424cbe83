/* Sums a tile of the product in registers: the left factor times the real parts of the right, and times the imaginary
   parts. */
#include "small_product.h"

#if defined(__x86_64__) && defined(__GNUC__)
#include <immintrin.h>

#define MOST_ENTRIES 1e6 /* of a small left factor; a larger one is left to the BLAS, which may have threads */
#define PART_ROWS 96 /* of the part of it that stays in the cache; this and the next are empirical */
#define PART_COLUMNS 256
#define LANES 4            /* complex numbers in a vector */
#define TILE_VECTORS 3     /* down a tile. Its sums take 24 of the 32 registers */
#define TILE_COLUMNS 4

#define AVX512 __attribute__((target("avx512f")))
#define AVX512_INLINE static inline __attribute__((always_inline)) AVX512

bool ProductIsSmall(PetscInt rows, PetscInt columns)
{
  return (double)rows * columns <= MOST_ENTRIES && __builtin_cpu_supports("avx512f");
}

/* a + i b */
AVX512_INLINE __m512d Combine(__m512d a, __m512d b)
{
  return _mm512_fmaddsub_pd(a, _mm512_set1_pd(1), _mm512_permute_pd(b, 0x55));
}

AVX512_INLINE __m512d Times(PetscScalar factor, __m512d z)
{
  return Combine(z * creal(factor), z * cimag(factor));
}

/* The counts are constants in each call, so that the loops unroll. The last vector may be partly empty. */
AVX512_INLINE void Tile(int vectors, int columns, PetscScalar factor, Block left, Block right, PetscScalar keep,
                        Block to)
{
  const __mmask8 last = (__mmask8)(0xFF >> 2 * (vectors * LANES - to.rows));
  __m512d sums[TILE_COLUMNS][TILE_VECTORS][2] = {{{{0}}}}, entries[TILE_VECTORS];

  for (PetscInt k = 0; k < left.columns; k++) {
#pragma GCC unroll 3
    for (int i = 0; i < vectors; i++)
      entries[i] = _mm512_maskz_loadu_pd(i + 1 < vectors ? 0xFF : last, &At(left, LANES * i, k));
#pragma GCC unroll 4
    for (int j = 0; j < columns; j++)
#pragma GCC unroll 3
      for (int i = 0; i < vectors; i++) {
        sums[j][i][0] = _mm512_fmadd_pd(entries[i], _mm512_set1_pd(creal(At(right, k, j))), sums[j][i][0]);
        sums[j][i][1] = _mm512_fmadd_pd(entries[i], _mm512_set1_pd(cimag(At(right, k, j))), sums[j][i][1]);
      }
  }
#pragma GCC unroll 4
  for (int j = 0; j < columns; j++)
#pragma GCC unroll 3
    for (int i = 0; i < vectors; i++) {
      const __mmask8 mask = i + 1 < vectors ? 0xFF : last;
      __m512d value = Times(factor, Combine(sums[j][i][0], sums[j][i][1]));

      if (keep != 0) value += Times(keep, _mm512_maskz_loadu_pd(mask, &At(to, LANES * i, j)));
      _mm512_mask_storeu_pd(&At(to, LANES * i, j), mask, value);
    }
}

AVX512_INLINE void Columns(int columns, PetscScalar factor, Block left, Block right, PetscScalar keep, Block to)
{
  for (PetscInt first = 0; first < to.rows; first += TILE_VECTORS * LANES) {
    const PetscInt rows = PetscMin(TILE_VECTORS * LANES, to.rows - first);
    const Block from = BlockRows(left, first, rows), tile = BlockRows(to, first, rows);

    if (rows > 2 * LANES) Tile(3, columns, factor, from, right, keep, tile);
    else if (rows > LANES) Tile(2, columns, factor, from, right, keep, tile);
    else Tile(1, columns, factor, from, right, keep, tile);
  }
}

AVX512 static void MultiplyPart(PetscScalar factor, Block left, Block right, PetscScalar keep, Block to)
{
  PetscInt j = 0;

  for (; j + TILE_COLUMNS <= to.columns; j += TILE_COLUMNS)
    Columns(TILE_COLUMNS, factor, left, BlockColumns(right, j, TILE_COLUMNS), keep, BlockColumns(to, j, TILE_COLUMNS));
  for (; j < to.columns; j++) Columns(1, factor, left, BlockColumns(right, j, 1), keep, BlockColumns(to, j, 1));
}

void SmallProduct(PetscScalar factor, Block left, Block right, PetscScalar keep, Block to)
{
  for (PetscInt k = 0; !k || k < left.columns; k += PART_COLUMNS)
    for (PetscInt i = 0; i < left.rows; i += PART_ROWS) {
      const Block part =
          BlockPart(left, i, PetscMin(PART_ROWS, left.rows - i), k, PetscMin(PART_COLUMNS, left.columns - k));

      MultiplyPart(factor, part, BlockRows(right, k, part.columns), k ? 1 : keep, BlockRows(to, i, part.rows));
    }
}
#else
bool ProductIsSmall(PetscInt rows, PetscInt columns)
{
  return false;
}

void SmallProduct(PetscScalar factor, Block left, Block right, PetscScalar keep, Block to)
{
}
#endif
