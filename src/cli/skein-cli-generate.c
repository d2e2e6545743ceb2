/* skein-cli generate: turns its flags into a recipe of experiment/skein-generate.h, and writes the
 * scenario or the event. */

#include "config.h"

#include "cli/skein-cli.h"

#include "base/skein-limits.h"
#include "experiment/skein-generate.h"
#include "formats/document/skein-document.h"
#include "formats/io/skein-file.h"

#include <glib/gi18n-lib.h>

typedef struct
{
  char **words;
  char *output, *source, *seed, *share, *at, *notice, *lasts, *sites;
  gboolean one_leg;
} Arguments;

static void
clear_arguments (Arguments *arguments)
{
  char *texts[] = { arguments->output, arguments->source, arguments->seed,  arguments->share,
                    arguments->at,     arguments->notice, arguments->lasts, arguments->sites };

  for (guint k = 0; k < G_N_ELEMENTS (texts); k++)
    g_free (texts[k]);
  g_strfreev (arguments->words);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Arguments, clear_arguments)

static gboolean
parse (Arguments *arguments, int argc, char **argv, GError **error)
{
  const GOptionEntry entries[] = {
    { "output", 'o', 0, G_OPTION_ARG_FILENAME, &arguments->output, N_ ("Where to write it"),
      N_ ("OUT") },
    { "seed", 0, 0, G_OPTION_ARG_STRING, &arguments->seed,
      N_ ("The same seed gives the same file; by default 1"), N_ ("N") },
    { "share", 0, 0, G_OPTION_ARG_STRING, &arguments->share,
      N_ ("The share of the map that zones cover; by default 0.05"), N_ ("SHARE") },
    { "one-leg", 0, 0, G_OPTION_ARG_NONE, &arguments->one_leg,
      N_ ("open, ports: land each operation at its service point") },
    { "for", 0, 0, G_OPTION_ARG_FILENAME, &arguments->source,
      N_ ("event: the document that it happens to"), N_ ("FILE") },
    { "at", 0, 0, G_OPTION_ARG_STRING, &arguments->at, N_ ("event: its time; by default 40"),
      N_ ("SECONDS") },
    { "notice", 0, 0, G_OPTION_ARG_STRING, &arguments->notice,
      N_ ("event: how much later its zones close; by default 35"), N_ ("SECONDS") },
    { "duration", 0, 0, G_OPTION_ARG_STRING, &arguments->lasts,
      N_ ("event: how long they stay closed; by default for good"), N_ ("SECONDS") },
    { "sites", 0, 0, G_OPTION_ARG_STRING, &arguments->sites,
      N_ ("event: how many landing sites it brings; by default 5"), N_ ("N") },
    { G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_STRING_ARRAY, &arguments->words },
    G_OPTION_ENTRY_NULL,
  };
  g_autoptr (GOptionContext) context = skein_cli_context_new (
      _ ("KIND [OPERATIONS] -o OUT"),
      _ ("Makes one of the thesis’s scenarios, or an event, from a seed."), entries);

  g_option_context_set_description (
      context,
      _ ("Kinds:\n"
         "  open    Starts, service points and goals anywhere; by default 100 operations\n"
         "  ports   Round trips from 15 ports of 10 pads; by default 100 operations\n"
         "  event   Zones that close in flight, and landing sites; by default no operations\n"));
  if (!skein_cli_parse (context, argc, argv, NULL, error))
    return FALSE;
  if (arguments->words == NULL
      || !g_strv_contains ((const char *[]){ "open", "ports", "event", NULL }, arguments->words[0]))
    return skein_cli_fail_usage (error, _ ("name what to generate: open, ports or event"));
  return g_strv_length (arguments->words) <= 2
         || skein_cli_fail_usage (error, _ ("“%s” is one argument too many"), arguments->words[2]);
}

static gboolean
parse_common (const Arguments *arguments,
              guint32 *seed,
              guint *n_operations,
              double *share,
              GError **error)
{
  return skein_cli_parse_whole ("--seed", arguments->seed, 0, G_MAXUINT32, seed, error)
         && skein_cli_parse_whole (_ ("OPERATIONS"), arguments->words[1], 0, SKEIN_MAX_ITEMS,
                                   n_operations, error)
         && skein_cli_parse_number ("--share", arguments->share, 0, SKEIN_MAX_GENERATED_SHARE,
                                    share, error);
}

static GBytes *
make_scenario (const Arguments *arguments, GError **error)
{
  SkeinScenarioRecipe recipe = skein_scenario_recipe_default ();
  g_autoptr (SkeinScenario) scenario = NULL;

  recipe.kind = g_str_equal (arguments->words[0], "ports") ? SKEIN_FLEET_PORTS : SKEIN_FLEET_OPEN;
  recipe.one_leg = arguments->one_leg;
  if (arguments->source != NULL || arguments->at != NULL || arguments->notice != NULL
      || arguments->lasts != NULL || arguments->sites != NULL)
    skein_cli_fail_usage (error,
                          _ ("--for, --at, --notice, --duration and --sites are for an event"));
  else if (parse_common (arguments, &recipe.seed, &recipe.n_operations, &recipe.share, error))
    scenario = skein_generate_scenario (&recipe, error);
  return scenario != NULL ? skein_document_serialize (scenario) : NULL;
}

static gboolean
parse_event (const Arguments *arguments, SkeinEventRecipe *recipe, GError **error)
{
  /* So that the three times together stay within a document's limit. */
  double max_s = SKEIN_MAX_TIME_S / 4;

  if (arguments->source == NULL)
    return skein_cli_fail_usage (error, _ ("name the document that the event is for with --for"));
  if (arguments->one_leg)
    return skein_cli_fail_usage (error, _ ("--one-leg is for a scenario"));
  return parse_common (arguments, &recipe->seed, &recipe->n_operations, &recipe->share, error)
         && skein_cli_parse_number ("--at", arguments->at, -max_s, max_s, &recipe->at_s, error)
         && skein_cli_parse_number ("--notice", arguments->notice, 0, max_s, &recipe->notice_s,
                                    error)
         && skein_cli_parse_number ("--duration", arguments->lasts, 1, max_s, &recipe->lasts_s,
                                    error)
         && skein_cli_parse_whole ("--sites", arguments->sites, 0, 1000, &recipe->n_sites, error);
}

static GBytes *
make_event (const Arguments *arguments, GFile *output, GError **error)
{
  SkeinEventRecipe recipe = skein_event_recipe_default ();
  g_autoptr (SkeinScenario) scenario = NULL;
  g_autoptr (SkeinEvent) event = NULL;
  g_autoptr (GFile) source = NULL;

  if (!parse_event (arguments, &recipe, error))
    return NULL;
  source = skein_cli_input (arguments->source);
  if (!skein_cli_check_distinct (source, output, error)
      || (scenario = skein_document_load (source, skein_cli_get_cancellable (), error)) == NULL)
    return NULL;
  event = skein_generate_event (scenario, &recipe, error);
  if (event == NULL)
    skein_cli_fail_in (source, error);
  return event != NULL ? skein_event_serialize (event) : NULL;
}

SkeinExit
skein_cli_generate (int argc, char **argv, GError **error)
{
  g_auto (Arguments) arguments = { .words = NULL };
  g_autoptr (GFile) output = NULL;
  g_autoptr (GBytes) bytes = NULL;

  if (!parse (&arguments, argc, argv, error)
      || (output = skein_cli_output (arguments.output, error)) == NULL)
    return SKEIN_EXIT_FAILED;
  bytes = g_str_equal (arguments.words[0], "event") ? make_event (&arguments, output, error)
                                                    : make_scenario (&arguments, error);
  if (bytes == NULL || !skein_file_write (output, bytes, skein_cli_get_cancellable (), error))
    return SKEIN_EXIT_FAILED;
  return SKEIN_EXIT_CLEAN;
}
