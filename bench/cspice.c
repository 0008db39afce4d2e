/* CSPICE's side of the benchmark. Usage: cspice JOB FILE ROWS. Prints milliseconds, checksum and peak memory. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "SpiceUsr.h"

enum { COLUMNS = 6, SYSTEM_WIDTH = 17, NOTE_WIDTH = 48, MAX_PARAMS = 4, RANDOM_READS = 10000, WARM_RUNS = 401 };
enum { TOP_UP_ROWS = 100 };

static const char NAMES[COLUMNS][16] = {"ID", "ET", "SUBSYSTEM", "LEVEL", "NOTE", "PARAMS"};
static const char DECLARATIONS[COLUMNS][64] = {
    "DATATYPE = INTEGER, INDEXED = TRUE",
    "DATATYPE = TIME, INDEXED = TRUE",
    "DATATYPE = CHARACTER*(16), INDEXED = TRUE",
    "DATATYPE = DOUBLE PRECISION, NULLS_OK = TRUE",
    "DATATYPE = CHARACTER*(*)",
    "DATATYPE = DOUBLE PRECISION, SIZE = VARIABLE",
};

static const char *file;
static int rows;
static double started, elapsed;

static double now(void) {
  struct timespec t;
  clock_gettime(CLOCK_MONOTONIC, &t);
  return t.tv_sec * 1e3 + t.tv_nsec / 1e6;
}

static void start(void) { started = now(); }
static void stop(void) { elapsed = now() - started; }
static int mix(int i) { return (uint32_t)i * 2654435761u >> 8; }

/* Every term of a checksum is a multiple of 1/8 and the sums stay small, so their order does not matter. */
static double weigh_time(double et) { return et - 5e8; }

static double weigh_text(const char *text) {
  int length = strlen(text);
  while (length > 0 && text[length - 1] == ' ') length--;
  return length + text[length - 1];
}

static int find(const char *query) {
  SpiceInt count;
  SpiceBoolean failed;
  char message[400];
  ekfind_c(query, sizeof message, &count, &failed, message);
  if (failed) {
    fprintf(stderr, "%s\n", message);
    exit(1);
  }
  return count;
}

static double scan(void) {
  SpiceInt handle, id;
  SpiceBoolean null, found;
  double sum = 0, x;
  char text[NOTE_WIDTH];
  eklef_c(file, &handle);
  int count = find("SELECT ID, ET, SUBSYSTEM, LEVEL, NOTE, PARAMS FROM EVENTS");
  for (int row = 0; row < count; row++) {
    ekgi_c(0, row, 0, &id, &null, &found);
    ekgd_c(1, row, 0, &x, &null, &found);
    sum += id + weigh_time(x);
    ekgc_c(2, row, 0, sizeof text, text, &null, &found);
    sum += weigh_text(text);
    ekgd_c(3, row, 0, &x, &null, &found);
    sum += null ? -1 : x;
    ekgc_c(4, row, 0, sizeof text, text, &null, &found);
    sum += weigh_text(text);
    for (int k = 0, n = eknelt_c(5, row); k < n; k++) {
      ekgd_c(5, row, k, &x, &null, &found);
      sum += x;
    }
  }
  ekuef_c(handle);
  return sum;
}

static double random_rows(void) {
  SpiceInt handle, id, n;
  SpiceBoolean null;
  double sum = 0, x[MAX_PARAMS];
  char text[NOTE_WIDTH];
  ekopr_c(file, &handle);
  for (int i = 0; i < RANDOM_READS; i++) {
    int row = mix(i) % rows;
    ekrcei_c(handle, 0, row, "ID", &n, &id, &null);
    ekrced_c(handle, 0, row, "ET", &n, x, &null);
    sum += id + weigh_time(x[0]);
    ekrcec_c(handle, 0, row, "SUBSYSTEM", sizeof text, &n, text, &null);
    sum += weigh_text(text);
    ekrced_c(handle, 0, row, "LEVEL", &n, x, &null);
    sum += null ? -1 : x[0];
    ekrcec_c(handle, 0, row, "NOTE", sizeof text, &n, text, &null);
    sum += weigh_text(text);
    ekrced_c(handle, 0, row, "PARAMS", &n, x, &null);
    for (int k = 0; k < n; k++) sum += x[k];
  }
  ekcls_c(handle);
  return sum;
}

static double write_table(int by_record) {
  SpiceInt *ids = calloc(rows, sizeof *ids), *ones = calloc(rows, sizeof *ones), *sizes = calloc(rows, sizeof *sizes);
  SpiceInt *pointers = calloc(rows, sizeof *pointers), *work = calloc(rows, sizeof *work), handle, segment, row;
  SpiceBoolean *never = calloc(rows, sizeof *never), *nulls = calloc(rows, sizeof *nulls);
  double *times = calloc(rows, sizeof *times), *levels = calloc(rows, sizeof *levels);
  double *params = calloc(rows, MAX_PARAMS * sizeof *params), *next = params;
  char(*systems)[SYSTEM_WIDTH] = calloc(rows, SYSTEM_WIDTH), (*notes)[NOTE_WIDTH] = calloc(rows, NOTE_WIDTH);
  for (int i = 0; i < rows; i++) {
    int m = mix(i);
    ids[i] = i;
    ones[i] = 1;
    times[i] = 5e8 + m / 4.0;
    nulls[i] = i % 10 == 0;
    levels[i] = m % 1000 / 8.0;
    sizes[i] = 1 + m % 4;
    for (int k = 0; k < sizes[i]; k++) *next++ = i + k;
    sprintf(systems[i], "SYS_%d", m % 16);
    sprintf(notes[i], "command %d accepted by unit %d", m, i % 97);
  }

  start();
  ekopn_c(file, "Benchmark", 0, &handle);
  if (by_record) {
    ekbseg_c(handle, "EVENTS", COLUMNS, sizeof NAMES[0], NAMES, sizeof DECLARATIONS[0], DECLARATIONS, &segment);
    next = params;
    for (int i = 0; i < rows; next += sizes[i++]) {
      ekappr_c(handle, segment, &row);
      ekacei_c(handle, segment, row, "ID", 1, ids + i, 0);
      ekaced_c(handle, segment, row, "ET", 1, times + i, 0);
      ekacec_c(handle, segment, row, "SUBSYSTEM", 1, SYSTEM_WIDTH, systems[i], 0);
      ekaced_c(handle, segment, row, "LEVEL", 1, levels + i, nulls[i]);
      ekacec_c(handle, segment, row, "NOTE", 1, NOTE_WIDTH, notes[i], 0);
      ekaced_c(handle, segment, row, "PARAMS", sizes[i], next, 0);
    }
  } else {
    ekifld_c(handle, "EVENTS", COLUMNS, rows, sizeof NAMES[0], NAMES, sizeof DECLARATIONS[0], DECLARATIONS, &segment,
             pointers);
    ekacli_c(handle, segment, "ID", ids, ones, never, pointers, work);
    ekacld_c(handle, segment, "ET", times, ones, never, pointers, work);
    ekaclc_c(handle, segment, "SUBSYSTEM", SYSTEM_WIDTH, systems, ones, never, pointers, work);
    ekacld_c(handle, segment, "LEVEL", levels, ones, nulls, pointers, work);
    ekaclc_c(handle, segment, "NOTE", NOTE_WIDTH, notes, ones, never, pointers, work);
    ekacld_c(handle, segment, "PARAMS", params, sizes, never, pointers, work);
    ekffld_c(handle, segment, pointers);
  }
  ekcls_c(handle);
  stop();
  return scan();
}

/* Appends the rows that come after the first `rows`. The caller times the whole process. */
static void top_up(void) {
  SpiceInt handle, row;
  ekopw_c(file, &handle);
  for (SpiceInt i = rows; i < rows + TOP_UP_ROWS; i++) {
    int m = mix(i);
    double et = 5e8 + m / 4.0, level = m % 1000 / 8.0, params[MAX_PARAMS] = {i, i + 1, i + 2, i + 3};
    char system[SYSTEM_WIDTH], note[NOTE_WIDTH];
    sprintf(system, "SYS_%d", m % 16);
    sprintf(note, "command %d accepted by unit %d", m, i % 97);
    ekappr_c(handle, 0, &row);
    ekacei_c(handle, 0, row, "ID", 1, &i, 0);
    ekaced_c(handle, 0, row, "ET", 1, &et, 0);
    ekacec_c(handle, 0, row, "SUBSYSTEM", 1, SYSTEM_WIDTH, system, 0);
    ekaced_c(handle, 0, row, "LEVEL", 1, &level, i % 10 == 0);
    ekacec_c(handle, 0, row, "NOTE", 1, NOTE_WIDTH, note, 0);
    ekaced_c(handle, 0, row, "PARAMS", 1 + m % 4, params, 0);
  }
  ekcls_c(handle);
}

static double fetch_ids(const char *query) {
  SpiceInt id;
  SpiceBoolean null, found;
  double sum = 0;
  int ordered = strstr(query, "ORDER BY") != NULL;
  for (int row = 0, count = find(query); row < count; row++) {
    ekgi_c(0, row, 0, &id, &null, &found);
    sum += (id + 1.0) * (ordered ? row % 1000 + 1 : 1);
  }
  return sum;
}

static int ascending(const void *a, const void *b) { return (*(double *)a > *(double *)b) - (*(double *)a < *(double *)b); }

static double run_query(const char *query, int warm) {
  SpiceInt handle;
  double sum, times[WARM_RUNS];
  start();
  eklef_c(file, &handle);
  sum = fetch_ids(query);
  for (int i = 0; warm && i < WARM_RUNS; i++) {
    start();
    sum = fetch_ids(query);
    times[i] = now() - started;
  }
  ekuef_c(handle);
  stop();
  if (warm) {
    qsort(times, WARM_RUNS, sizeof times[0], ascending);
    elapsed = times[WARM_RUNS / 2];
  }
  return sum;
}

static long peak_kilobytes(void) {
  char line[200];
  long peak = 0;
  FILE *status = fopen("/proc/self/status", "r");
  while (fgets(line, sizeof line, status)) sscanf(line, "VmHWM: %ld", &peak);
  return peak;
}

int main(int argc, char **argv) {
  const char *job = argv[1];
  double checksum = 0;
  file = argv[2];
  rows = atoi(argv[3]);
  trcoff_c();
  if (argc > 4) {
    checksum = run_query(argv[4], !strcmp(job, "warmQuery"));
  } else if (!strcmp(job, "load") || !strcmp(job, "append")) {
    checksum = write_table(!strcmp(job, "append"));
  } else if (!strcmp(job, "topUp")) {
    top_up();
  } else {
    start();
    checksum = !strcmp(job, "random") ? random_rows() : scan();
    stop();
  }
  printf("{\"ms\": %.3f, \"checksum\": %.3f, \"peakKb\": %ld}\n", elapsed, checksum, peak_kilobytes());
  return 0;
}
