#include "formats/skein-outline.h"

#define GEOS_USE_ONLY_R_API
#include <geos_c.h>

#define ARC_ERROR_M 1.0
#define EDGE_ERROR_M 2.0
#define MAX_ARC_STEP_DEG 5.0
#define MAX_PARTS 2000
#define STRIP_DEG 1e-5 /* about a metre */

GArray *
skein_ring_new (void)
{
  return g_array_new (FALSE, FALSE, sizeof (SkeinLonLat));
}

GPtrArray *
skein_polygon_new (void)
{
  return g_ptr_array_new_with_free_func ((GDestroyNotify)g_array_unref);
}

static GPtrArray *
new_polygon_list (void)
{
  return g_ptr_array_new_with_free_func ((GDestroyNotify)g_ptr_array_unref);
}

guint
skein_arc_count_steps (double radius_m, double sweep_deg)
{
  double step_deg = 2 * acos (radius_m / (radius_m + ARC_ERROR_M)) * 180 / G_PI;

  return (guint)skein_clamp (ceil (fabs (sweep_deg) / skein_min (step_deg, MAX_ARC_STEP_DEG)), 1,
                             MAX_PARTS);
}

GArray *
skein_ring_new_circle (SkeinLonLat centre, double radius_m, gboolean outside)
{
  GArray *ring = skein_ring_new ();
  guint count = skein_arc_count_steps (radius_m, 360);

  for (guint k = 0; k < count; k++)
    {
      SkeinLonLat corner = skein_geodesic_step (centre, -360.0 * k / count,
                                                outside ? radius_m / cos (G_PI / count) : radius_m);

      g_array_append_val (ring, corner);
    }
  return ring;
}

GArray *
skein_ring_new_box (SkeinBounds box)
{
  SkeinLonLat corners[] = { { box.west, box.south },
                            { box.east, box.south },
                            { box.east, box.north },
                            { box.west, box.north } };

  return g_array_append_vals (skein_ring_new (), corners, G_N_ELEMENTS (corners));
}

SkeinBounds
skein_ring_get_box (const GArray *ring)
{
  SkeinBounds box = { INFINITY, INFINITY, -INFINITY, -INFINITY };

  for (guint k = 0; k < ring->len; k++)
    {
      SkeinLonLat p = g_array_index (ring, SkeinLonLat, k);

      box = (SkeinBounds){ skein_min (box.west, p.lon), skein_min (box.south, p.lat),
                           skein_max (box.east, p.lon), skein_max (box.north, p.lat) };
    }
  return box;
}

double
skein_ring_get_area (const GArray *ring)
{
  const SkeinLonLat *p = (const SkeinLonLat *)ring->data;
  double area = 0;

  for (guint k = 2; k < ring->len; k++)
    area += (p[k - 1].lon - p->lon) * (p[k].lat - p->lat)
            - (p[k].lon - p->lon) * (p[k - 1].lat - p->lat);
  return area / 2;
}

static void
shift_ring (GArray *ring, double by_deg)
{
  for (guint k = 0; by_deg != 0 && k < ring->len; k++)
    g_array_index (ring, SkeinLonLat, k).lon += by_deg;
}

static double
middle_lon (const GArray *ring)
{
  SkeinBounds box = skein_ring_get_box (ring);

  return (box.west + box.east) / 2;
}

static void
unwrap_ring (GArray *ring)
{
  SkeinLonLat *p = (SkeinLonLat *)ring->data;
  double turns = 0;

  /* A ring that does not come back lies around a pole, and is left as it is. */
  for (guint k = 0; k < ring->len; k++)
    turns += round ((p[(k + 1) % ring->len].lon - p[k].lon) / 360);
  for (guint k = 1; turns == 0 && k < ring->len; k++)
    p[k].lon -= 360 * round ((p[k].lon - p[k - 1].lon) / 360);
}

/* Masks of all that lies outside a country are drawn from one side of the map to the other. */
static gboolean
spans_map (const GArray *ring, SkeinBounds box)
{
  gboolean keeps_to_sides = TRUE;

  for (guint k = 0; k < ring->len; k++)
    keeps_to_sides &= fabs (g_array_index (ring, SkeinLonLat, k).lon) >= 180 - 1e-6;
  return keeps_to_sides || box.north - box.south >= 90;
}

void
skein_polygon_unwrap (GPtrArray *polygon)
{
  for (guint k = 0; k < polygon->len; k++)
    {
      GArray *ring = polygon->pdata[k];
      SkeinBounds box = skein_ring_get_box (ring);

      if (box.east - box.west > 180 && !spans_map (ring, box))
        unwrap_ring (ring);
      if (k > 0 && ring->len > 0)
        shift_ring (ring, 360 * round ((middle_lon (polygon->pdata[0]) - middle_lon (ring)) / 360));
    }
}

static void
append_edge (GArray *ring, SkeinLonLat a, SkeinLonLat b, gboolean from_geodesics)
{
  double lat = skein_min (skein_max (fabs (a.lat), fabs (b.lat)), 89) * G_PI / 180;
  double east = fabs (b.lon - a.lon) * G_PI / 180, north = fabs (b.lat - a.lat) * G_PI / 180;
  double bulge_m =
      SKEIN_EARTH_RADIUS_M * east * sin (lat) * hypot (east * cos (lat), 2 * north) / 8;
  guint parts =
      (guint)skein_clamp (ceil (skein_max (sqrt (bulge_m / EDGE_ERROR_M), east)), 1, MAX_PARTS);

  g_array_append_val (ring, a);
  for (guint k = 1; k < parts; k++)
    {
      double share = (double)k / parts;
      SkeinLonLat p = { skein_lerp (a.lon, b.lon, share), skein_lerp (a.lat, b.lat, share) };

      if (from_geodesics)
        {
          SkeinLonLat curved = skein_geodesic_lerp (a, b, share);

          p = (SkeinLonLat){ p.lon + skein_lon_wrap (curved.lon - p.lon), curved.lat };
        }
      g_array_append_val (ring, p);
    }
}

void
skein_polygon_densify (GPtrArray *polygon, gboolean from_geodesics)
{
  for (guint k = 0; k < polygon->len; k++)
    {
      g_autoptr (GArray) old = polygon->pdata[k];
      const SkeinLonLat *p = (const SkeinLonLat *)old->data;

      polygon->pdata[k] = skein_ring_new ();
      for (guint n = 0; n < old->len; n++)
        append_edge (polygon->pdata[k], p[n], p[(n + 1) % old->len], from_geodesics);
    }
}

static void
finish_context (gpointer context)
{
  GEOS_finish_r (context);
}

static GEOSContextHandle_t
get_context (void)
{
  static GPrivate context = G_PRIVATE_INIT (finish_context);

  if (g_private_get (&context) == NULL)
    g_private_set (&context, GEOS_init_r ());
  return g_private_get (&context);
}

static void
free_geometry (GEOSGeometry *geometry)
{
  GEOSGeom_destroy_r (get_context (), geometry);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (GEOSGeometry, free_geometry)

static GEOSGeometry *
ring_to_geos (const GArray *ring)
{
  g_autoptr (GArray) closed = g_array_copy ((GArray *)ring);

  g_assert (ring->len >= 3);

  g_array_append_vals (closed, ring->data, 1);
  return GEOSGeom_createLinearRing_r (
      get_context (), GEOSCoordSeq_copyFromBuffer_r (get_context (), (const double *)closed->data,
                                                     closed->len, 0, 0));
}

static GEOSGeometry *
polygon_to_geos (const GPtrArray *polygon)
{
  g_autoptr (GPtrArray) holes = g_ptr_array_new ();

  for (guint k = 1; k < polygon->len; k++)
    g_ptr_array_add (holes, ring_to_geos (polygon->pdata[k]));
  return GEOSGeom_createPolygon_r (get_context (), ring_to_geos (polygon->pdata[0]),
                                   (GEOSGeometry **)holes->pdata, holes->len);
}

static GArray *
ring_from_geos (const GEOSGeometry *geometry)
{
  const GEOSCoordSequence *points = GEOSGeom_getCoordSeq_r (get_context (), geometry);
  GArray *ring = skein_ring_new ();
  guint count = 0;

  GEOSCoordSeq_getSize_r (get_context (), points, &count);
  g_array_set_size (ring, count);
  GEOSCoordSeq_copyToBuffer_r (get_context (), points, (double *)ring->data, 0, 0);
  return g_array_set_size (ring, count - 1);
}

static void
collect_polygons (const GEOSGeometry *geometry, GPtrArray *polygons)
{
  GEOSContextHandle_t geos = get_context ();
  int type = GEOSisEmpty_r (geos, geometry) ? -1 : GEOSGeomTypeId_r (geos, geometry);

  if (type == GEOS_MULTIPOLYGON || type == GEOS_GEOMETRYCOLLECTION)
    for (int k = 0; k < GEOSGetNumGeometries_r (geos, geometry); k++)
      collect_polygons (GEOSGetGeometryN_r (geos, geometry, k), polygons);
  else if (type == GEOS_POLYGON)
    {
      GPtrArray *polygon = skein_polygon_new ();

      g_ptr_array_add (polygon, ring_from_geos (GEOSGetExteriorRing_r (geos, geometry)));
      for (int k = 0; k < GEOSGetNumInteriorRings_r (geos, geometry); k++)
        g_ptr_array_add (polygon, ring_from_geos (GEOSGetInteriorRingN_r (geos, geometry, k)));
      g_ptr_array_add (polygons, polygon);
    }
}

/* Should GEOS fail, the polygon as it was is a safer answer than nothing. */
static void
collect_result (const GEOSGeometry *result, const GPtrArray *original, GPtrArray *polygons)
{
  if (result != NULL)
    collect_polygons (result, polygons);
  else
    {
      g_autoptr (GEOSGeometry) copy = polygon_to_geos (original);

      collect_polygons (copy, polygons);
    }
}

gboolean
skein_polygon_is_valid (const GPtrArray *polygon)
{
  g_autoptr (GEOSGeometry) geometry = polygon_to_geos (polygon);

  return GEOSisValid_r (get_context (), geometry) == 1;
}

static GEOSGeometry *
make_valid (const GPtrArray *polygon)
{
  GEOSContextHandle_t geos = get_context ();
  g_autoptr (GEOSGeometry) geometry = polygon_to_geos (polygon);
  GEOSMakeValidParams *how;
  GEOSGeometry *valid;

  if (GEOSisValid_r (geos, geometry) == 1)
    return g_steal_pointer (&geometry);
  how = GEOSMakeValidParams_create_r (geos);
  GEOSMakeValidParams_setMethod_r (geos, how, GEOS_MAKE_VALID_STRUCTURE);
  GEOSMakeValidParams_setKeepCollapsed_r (geos, how, 0);
  valid = GEOSMakeValidWithParams_r (geos, geometry, how);
  GEOSMakeValidParams_destroy_r (geos, how);
  return valid;
}

static GEOSGeometry *
widen (const GEOSGeometry *geometry)
{
  return GEOSBufferWithStyle_r (get_context (), geometry, STRIP_DEG, 1, GEOSBUF_CAP_SQUARE,
                                GEOSBUF_JOIN_MITRE, 2);
}

static double
measure (const GEOSGeometry *geometry)
{
  double length = 0;

  GEOSLength_r (get_context (), geometry, &length);
  return length;
}

/* Untangling can lose a stretch that enclosed nothing, or leave loops that only touch. Returns
 * @area with those made good, or NULL if there is no need. */
static GEOSGeometry *
complete (const GEOSGeometry *area, const GPtrArray *polygon)
{
  GEOSContextHandle_t geos = get_context ();
  g_autoptr (GEOSGeometry) original = polygon_to_geos (polygon), line = NULL, strip = NULL;

  if (measure (area) > measure (original) - STRIP_DEG)
    return GEOSGetNumGeometries_r (geos, area) > 1 ? widen (area) : NULL;
  line = GEOSNode_r (geos, GEOSGetExteriorRing_r (geos, original));
  strip = line != NULL ? widen (line) : NULL;
  return strip != NULL ? GEOSUnion_r (geos, area, strip) : NULL;
}

GPtrArray *
skein_polygon_repair (const GPtrArray *polygon)
{
  g_autoptr (GEOSGeometry) area = make_valid (polygon);
  g_autoptr (GEOSGeometry) whole = area != NULL ? complete (area, polygon) : NULL;
  GPtrArray *polygons = new_polygon_list ();

  collect_result (whole != NULL ? whole : area, polygon, polygons);
  return polygons;
}

GPtrArray *
skein_polygon_clip (const GPtrArray *polygon, SkeinBounds box)
{
  SkeinBounds extent = skein_ring_get_box (polygon->pdata[0]);
  g_autoptr (GEOSGeometry) whole = NULL;
  GPtrArray *polygons = new_polygon_list ();

  for (int turn = -1; turn <= 1; turn++)
    {
      double west = box.west + 360 * turn, east = box.east + 360 * turn;
      g_autoptr (GEOSGeometry) window = NULL, part = NULL;

      if (extent.west > east || extent.east < west || extent.south > box.north
          || extent.north < box.south)
        continue;
      if (whole == NULL)
        whole = make_valid (polygon);
      window = GEOSGeom_createRectangle_r (get_context (), west, box.south, east, box.north);
      part = whole != NULL ? GEOSIntersection_r (get_context (), whole, window) : NULL;
      collect_result (part, polygon, polygons);
    }
  return polygons;
}

static void
reverse_ring (GArray *ring)
{
  SkeinLonLat *p = (SkeinLonLat *)ring->data;

  for (guint a = 1, b = ring->len - 1; a < b; a++, b--)
    {
      SkeinLonLat swapped = p[a];

      p[a] = p[b];
      p[b] = swapped;
    }
}

GPtrArray *
skein_zone_dup_polygons (const SkeinZone *zone)
{
  g_autoptr (SkeinZone) copy = skein_item_copy (zone);
  GPtrArray *polygons;
  SkeinBounds box;

  if (skein_zone_is_circle (zone))
    g_ptr_array_add (copy->rings, skein_ring_new_circle (zone->centre, zone->radius_m, TRUE));
  skein_polygon_unwrap (copy->rings);
  skein_polygon_densify (copy->rings, TRUE);
  box = skein_ring_get_box (copy->rings->pdata[0]);
  polygons = box.west < -180 || box.east > 180
                 ? skein_polygon_clip (copy->rings, (SkeinBounds){ -180, -90, 180, 90 })
                 : skein_polygon_repair (copy->rings);
  /* Even a zone that is a single point keeps drones away. */
  if (polygons->len == 0)
    g_ptr_array_add (polygons, g_ptr_array_ref (copy->rings));
  for (guint k = 0; k < polygons->len; k++)
    {
      GPtrArray *polygon = polygons->pdata[k];
      double shift_deg = -360 * round (middle_lon (polygon->pdata[0]) / 360);

      for (guint n = 0; n < polygon->len; n++)
        {
          shift_ring (polygon->pdata[n], shift_deg);
          if ((skein_ring_get_area (polygon->pdata[n]) < 0) == (n == 0))
            reverse_ring (polygon->pdata[n]);
        }
    }
  return polygons;
}
