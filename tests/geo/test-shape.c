/* Outlines in the plane. */

#include "geo/skein-shape.h"

static void
add_ring (GPtrArray *rings, const SkeinVec2 *points, guint count)
{
  g_ptr_array_add (
      rings, g_array_append_vals (g_array_new (FALSE, FALSE, sizeof (SkeinVec2)), points, count));
}

static void
test_holes_and_loops (void)
{
  static const SkeinVec2 outline[] = { { 0, 0 }, { 0, 100 }, { 100, 100 }, { 100, 0 }, { 0, 0 } };
  static const SkeinVec2 hole[] = { { 20, 20 }, { 60, 20 }, { 60, 60 }, { 20, 60 } };
  static const SkeinVec2 overlapping[] = { { 40, 40 }, { 40, 80 }, { 80, 80 }, { 80, 40 } };
  static const SkeinVec2 star[] = {
    { 0, 100 }, { 59, -81 }, { -95, 31 }, { 95, 31 }, { -59, -81 }
  };
  g_autoptr (GPtrArray) rings = g_ptr_array_new_with_free_func ((GDestroyNotify)g_array_unref);
  SkeinShape shape;

  add_ring (rings, outline, G_N_ELEMENTS (outline));
  add_ring (rings, hole, G_N_ELEMENTS (hole));
  add_ring (rings, overlapping, G_N_ELEMENTS (overlapping));
  skein_shape_init_polygon (&shape, rings);
  g_assert_true (skein_shape_contains (&shape, (SkeinVec2){ 10, 20 }));
  g_assert_false (skein_shape_contains (&shape, (SkeinVec2){ 70, 70 }));
  g_assert_true (skein_shape_contains (&shape, (SkeinVec2){ 50, 50 }));
  g_assert_cmpfloat_with_epsilon (skein_shape_distance_m (&shape, (SkeinVec2){ 25, 30 }, INFINITY),
                                  5, 1e-9);
  g_assert_cmpfloat_with_epsilon (
      skein_shape_distance_m (&shape, (SkeinVec2){ 103, 104 }, INFINITY), 5, 1e-9);
  skein_shape_clear (&shape);

  g_ptr_array_set_size (rings, 0);
  add_ring (rings, hole, G_N_ELEMENTS (hole));
  add_ring (rings, outline, G_N_ELEMENTS (outline));
  skein_shape_init_polygon (&shape, rings);
  g_assert_true (skein_shape_contains (&shape, (SkeinVec2){ 10, 20 }));
  g_assert_false (skein_shape_contains (&shape, (SkeinVec2){ 50, 50 }));
  skein_shape_clear (&shape);

  g_ptr_array_set_size (rings, 0);
  add_ring (rings, star, G_N_ELEMENTS (star));
  skein_shape_init_polygon (&shape, rings);
  g_assert_true (skein_shape_contains (&shape, (SkeinVec2){ 0, 0 }));
  skein_shape_clear (&shape);
}

static gboolean
mark (guint item, gpointer data)
{
  ((gboolean *)data)[item] = TRUE;
  return FALSE;
}

static SkeinVec2
random_point (GRand *rand)
{
  return (SkeinVec2){ g_rand_double_range (rand, 0, 1000), g_rand_double_range (rand, 0, 1000) };
}

static void
test_tree_misses_nothing (void)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (3);
  g_autoptr (SkeinBoxTree) tree = NULL;
  SkeinBox boxes[300];
  guint n_near = 0, n_found = 0;

  for (guint k = 0; k < G_N_ELEMENTS (boxes); k++)
    {
      SkeinVec2 corner = k < 20 ? (SkeinVec2){ 500, 500 } : random_point (rand);

      boxes[k] = skein_box_around (corner, skein_vec2_step (corner, random_point (rand), 0.03));
    }
  tree = skein_box_tree_new (boxes, G_N_ELEMENTS (boxes));
  for (int n = 0; n < 200; n++)
    {
      gboolean found[G_N_ELEMENTS (boxes)] = { FALSE };
      SkeinVec2 a = random_point (rand), b = n % 5 == 0 ? a : random_point (rand);

      skein_box_tree_along (tree, a, b, 25, mark, found);
      for (guint k = 0; k < G_N_ELEMENTS (boxes); k++)
        {
          gboolean is_near = skein_vec2_distance (
                                 boxes[k].high, skein_vec2_nearest_on_segment (boxes[k].high, a, b))
                             <= 25;

          g_assert_true (found[k] || !is_near);
          n_near += is_near;
          n_found += found[k];
        }
    }
  g_assert_cmpuint (n_near, >, 500);
  g_assert_cmpuint (n_found, <, 2 * n_near);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/shape/holes-and-loops", test_holes_and_loops);
  g_test_add_func ("/shape/tree-misses-nothing", test_tree_misses_nothing);
  return g_test_run ();
}
