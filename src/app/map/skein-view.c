/* Web Mercator (EPSG:3857), scaled so that the world is a unit square, and from there to pixels. */

#include "app/map/skein-view.h"

#define RADIANS (G_PI / 180)
#define MAX_LATITUDE 85.0511287798
#define EQUATOR_M 40075016.686

SkeinVec2
skein_mercator (SkeinLonLat position)
{
  double latitude = skein_clamp (position.lat, -MAX_LATITUDE, MAX_LATITUDE) * RADIANS;

  return (SkeinVec2){ position.lon / 360 + 0.5, 0.5 - atanh (sin (latitude)) / (2 * G_PI) };
}

SkeinLonLat
skein_mercator_invert (SkeinVec2 point)
{
  return (SkeinLonLat){ skein_lon_wrap ((point.x - 0.5) * 360),
                        atan (sinh ((0.5 - skein_clamp (point.y, 0, 1)) * 2 * G_PI)) / RADIANS };
}

SkeinVec2
skein_view_project (const SkeinView *view, SkeinLonLat position)
{
  return skein_view_place (view, skein_mercator (position));
}

SkeinVec2
skein_view_project_after (const SkeinView *view, SkeinLonLat position, SkeinVec2 previous)
{
  SkeinVec2 pixel = skein_view_project (view, position);

  pixel.x = previous.x + remainder (pixel.x - previous.x, view->world_px);
  return pixel;
}

SkeinLonLat
skein_view_unproject (const SkeinView *view, SkeinVec2 pixel)
{
  SkeinVec2 from_centre = { pixel.x - view->width / 2.0, pixel.y - view->height / 2.0 };

  return skein_mercator_invert (skein_vec2_step (view->centre, from_centre, 1 / view->world_px));
}

double
skein_view_metres_per_px (const SkeinView *view, double latitude)
{
  return EQUATOR_M * cos (skein_clamp (latitude, -MAX_LATITUDE, MAX_LATITUDE) * RADIANS)
         / view->world_px;
}

SkeinBox
skein_view_get_box (const SkeinView *view, double margin_px)
{
  return skein_box_grow ((SkeinBox){ { 0, 0 }, { view->width, view->height } }, margin_px);
}
