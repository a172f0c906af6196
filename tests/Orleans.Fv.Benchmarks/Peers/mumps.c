/* Times MUMPS in symmetric mode with a METIS ordering, and prints the seconds.
   The input is "size entries right-hand-sides", then "row column real imaginary" for every entry, column by column. */
#include <metis.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <zmumps_c.h>

enum { START = -1, ANALYSE_FACTORISE_SOLVE = 6, SYMMETRIC = 2, GIVEN_ORDERING = 1, WORLD = -987654 };

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + 1e-9 * time.tv_nsec;
}

int main(int argc, char **argv) {
  FILE *input = argc == 2 ? fopen(argv[1], "r") : NULL;
  int size, entries, sources;
  if (!input || fscanf(input, "%d %d %d", &size, &entries, &sources) != 3) return 1;

  ZMUMPS_STRUC_C mumps = {.job = START, .par = 1, .sym = SYMMETRIC, .comm_fortran = WORLD};
  zmumps_c(&mumps);
  mumps.n = mumps.lrhs = size;
  mumps.nrhs = sources;
  mumps.irn = malloc(entries * sizeof *mumps.irn);
  mumps.jcn = malloc(entries * sizeof *mumps.jcn);
  mumps.a = malloc(entries * sizeof *mumps.a);
  mumps.rhs = malloc((size_t)size * sources * sizeof *mumps.rhs);
  for (size_t i = 0; i < (size_t)size * sources; i++) mumps.rhs[i] = (ZMUMPS_COMPLEX){drand48(), drand48()};

  idx_t *starts = calloc(size + 1, sizeof(idx_t)), *neighbours = malloc(entries * sizeof(idx_t)), links = 0;
  for (int row, column; entries--;) {
    ZMUMPS_COMPLEX value;
    if (fscanf(input, "%d %d %lf %lf", &row, &column, &value.r, &value.i) != 4) return 1;
    if (row != column) neighbours[links++] = row;
    starts[column + 1] = links;
    if (row >= column) {
      mumps.irn[mumps.nnz] = row + 1;
      mumps.jcn[mumps.nnz] = column + 1;
      mumps.a[mumps.nnz++] = value;
    }
  }

  double began = now();
  idx_t count = size, *order = malloc(size * sizeof(idx_t)), *places = malloc(size * sizeof(idx_t));
  if (METIS_NodeND(&count, starts, neighbours, NULL, NULL, order, places) != METIS_OK) return 1;
  mumps.perm_in = malloc(size * sizeof *mumps.perm_in);
  for (int i = 0; i < size; i++) mumps.perm_in[i] = places[i] + 1;
  mumps.icntl[0] = mumps.icntl[1] = mumps.icntl[2] = mumps.icntl[3] = 0;
  mumps.icntl[6] = GIVEN_ORDERING;
  mumps.job = ANALYSE_FACTORISE_SOLVE;
  zmumps_c(&mumps);
  printf("%f\n", now() - began);
  return mumps.infog[0] < 0;
}
