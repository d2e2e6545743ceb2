/* A reply is put in the cache and read from there offline, which is how one from a server is read.
 */

#include "fuzz-targets.h"

#include "elevation/skein-survey-private.h"

#include <png.h>

#define TILE_PX 256

static gboolean
survey_with (GBytes *reply, SkeinProvider provider)
{
  g_autoptr (SkeinScenario) scenario = skein_scenario_new ();
  g_autoptr (SkeinSurvey) survey = NULL;
  g_autoptr (SkeinTerrain) terrain = NULL;
  g_autoptr (GError) error = NULL;
  gboolean any_height = FALSE;

  scenario->airspace.has_bounds = TRUE;
  /* Three by four points, or a part of one tile. */
  scenario->airspace.bounds = (SkeinBounds){ 8, 47, 8.0005, 47.0008 };
  survey = skein_survey_new (
      scenario, &(SkeinSurveyOptions){ provider, .key = "KEY", .offline = TRUE }, &error);
  g_assert_no_error (error);
  g_assert_cmpuint (survey->urls->len, ==, 1);
  if (!survey->provider->take (survey, 0, reply, &any_height, &error))
    {
      g_assert_true (g_utf8_validate (error->message, -1, NULL));
      g_free (survey->provider->explain != NULL ? survey->provider->explain (survey, reply) : NULL);
      g_clear_error (&error);
    }
  skein_cache_write (&survey->cache, survey->urls->pdata[0], &(SkeinReply){ .body = reply });
  terrain = skein_survey_run (survey, NULL, &error);
  g_assert_true ((terrain == NULL) == (error != NULL));
  g_assert_true (skein_cache_has (&survey->cache, survey->urls->pdata[0]) == any_height);
  skein_cache_remove (&survey->cache, survey->urls->pdata[0]);
  for (guint k = 0; terrain != NULL && k < terrain->columns * terrain->rows; k++)
    g_assert_true (terrain->heights_m[k] >= 0 && terrain->heights_m[k] < 10000);
  return terrain != NULL;
}

gboolean
fuzz_heights (GBytes *input, const char *unused)
{
  return survey_with (input, g_bytes_get_size (input) % 2 == 0 ? SKEIN_PROVIDER_GOOGLE
                                                               : SKEIN_PROVIDER_OPENTOPODATA);
}

/* Checksums stop nearly every change to a PNG, so other input serves as a tile's pixels. */
gboolean
fuzz_tile (GBytes *input, const char *unused)
{
  gsize size;
  const guint8 *data = g_bytes_get_data (input, &size);
  png_image image = { .version = PNG_IMAGE_VERSION,
                      .width = TILE_PX,
                      .height = TILE_PX,
                      .flags = PNG_IMAGE_FLAG_FAST,
                      .format = size % 4 == 0 ? PNG_FORMAT_RGBA : PNG_FORMAT_RGB };
  png_alloc_size_t png_size = PNG_IMAGE_PNG_SIZE_MAX (image);
  g_autoptr (GByteArray) pixels = g_byte_array_new ();
  g_autoptr (GBytes) tile = NULL;
  void *png;

  if (size == 0 || data[0] == 0x89)
    return survey_with (input, SKEIN_PROVIDER_TERRARIUM);
  while (pixels->len < PNG_IMAGE_SIZE (image))
    g_byte_array_append (pixels, data, size);
  png = g_malloc (png_size);
  g_assert_true (png_image_write_to_memory (&image, png, &png_size, 0, pixels->data, 0, NULL));
  tile = g_bytes_new_take (png, png_size);
  return survey_with (tile, SKEIN_PROVIDER_TERRARIUM);
}
