/* The figures in Tables 1 to 3 of K. Burwell, "Multi-Agent Pathfinding for Unmanned Aerial
 * Vehicles" (master's thesis, UPC and NII). */

#include "experiment/skein-experiment.h"

/* Tables 1 and 2 compare A* alone with UAVReroute over ECBS. Table 3 has CBS, GCBS and ECBS. */
static const struct
{
  SkeinThesisTable table;
  guint n_operations;
  double solve_s[3], length_m[3], hit, left[3];
} rows[] = {
  { 1, 100, { 3.6, 3.5 }, { 1478, 1510 }, 15.6, { 3.0, 2.6 } },
  { 1, 150, { 4.4, 4.9 }, { 1516, 1539 }, 11.5, { 2.6, 1.7 } },
  { 1, 200, { 8.0, 8.2 }, { 1496, 1501 }, 21.7, { 5.2, 3.5 } },
  { 2, 100, { 0.7, 0.6 }, { 1527, 1539 }, 1.0, { 0.5, 0.2 } },
  { 2, 200, { 0.8, 0.9 }, { 1521, 1534 }, 2.8, { 0.4, 0.2 } },
  { 2, 300, { 3.2, 2.8 }, { 1537, 1550 }, 3.6, { 1.1, 0.4 } },
  { 2, 400, { 4.6, 4.9 }, { 1522, 1534 }, 5.5, { 1.8, 0.7 } },
  { 2, 500, { 6.4, 7.3 }, { 1527, 1541 }, 8.5, { 2.8, 1.2 } },
  { 2, 600, { 6.7, 8.1 }, { 1521, 1533 }, 10.8, { 4.0, 1.4 } },
  { 2, 800, { 12.9, 14.6 }, { 1521, 1533 }, 15.9, { 7.0, 2.6 } },
  { 3, 100, { 5, 4, 4 }, { 1890, 1890, 1890 } },
  { 3, 200, { 20, 9, 9 }, { 1887, 1887, 1887 } },
  { 3, 300, { 22, 2, 16 }, { 1887, 1888, 1887 } }, /* the 2 is as printed */
  { 3, 400, { 29, 28, 25 }, { 1883, 1884, 1884 } },
  { 3, 500, { 33, 33, 30 }, { 1882, 1883, 1882 } },
  { 3, 600, { 41, 48, 44 }, { 1883, 1883, 1884 } },
  { 3, 700, { 54, 55, 47 }, { 1883, 1884, 1884 } },
  { 3, 800, { 74, 79, 69 }, { 1879, 1880, 1882 } },
};

GArray *
skein_thesis_list_sizes (SkeinThesisTable table)
{
  GArray *sizes = g_array_new (FALSE, FALSE, sizeof (guint));

  for (guint k = 0; k < G_N_ELEMENTS (rows); k++)
    if (rows[k].table == table)
      g_array_append_vals (sizes, &rows[k].n_operations, 1);
  return sizes;
}

SkeinFigures
skein_thesis_get_figures (SkeinThesisTable table, guint n_operations, SkeinSolverKind solver)
{
  static const SkeinSolverKind rerouters[] = { SKEIN_SOLVER_ASTAR, SKEIN_SOLVER_ECBS };
  static const SkeinSolverKind planners[] = { SKEIN_SOLVER_CBS, SKEIN_SOLVER_GCBS,
                                              SKEIN_SOLVER_ECBS };
  gboolean reroutes = table != SKEIN_THESIS_TABLE_SOLVERS;
  const SkeinSolverKind *solvers = reroutes ? rerouters : planners;
  guint n_solvers = reroutes ? G_N_ELEMENTS (rerouters) : G_N_ELEMENTS (planners);

  for (guint k = 0; k < G_N_ELEMENTS (rows); k++)
    for (guint n = 0; n < n_solvers; n++)
      if (rows[k].table == table && rows[k].n_operations == n_operations && solvers[n] == solver)
        return (SkeinFigures){ rows[k].solve_s[n], rows[k].length_m[n],
                               reroutes ? rows[k].hit : NAN, reroutes ? rows[k].left[n] : NAN };
  return (SkeinFigures){ NAN, NAN, NAN, NAN };
}
