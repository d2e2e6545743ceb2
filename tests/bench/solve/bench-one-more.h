/* Times one more operation in a planned scenario against planning the whole of it. */

#pragma once

/* Prints the medians of @n_runs, for the scenario in the file at @path. */
void bench_report_one_more (const char *path, int n_runs);
