/* Groups an import's remarks by outcome. The page shows the first of them, and the text has them
 * all. */

#include "config.h"

#include "app/exchange/skein-import-report.h"

#include "app/exchange/skein-exchange.h"
#include "app/widgets/skein-widgets.h"

#include <adwaita.h>
#include <glib/gi18n-lib.h>

/* On the page; the copied report has them all. */
#define MAX_GROUPS 25 /* of each outcome */
#define MAX_NAMES 100

typedef struct
{
  const char *word, *icon, *style;
} Look;

static const Look taken = { N_ ("Taken"), "skein-check-symbolic", "success" };
/* Of a remark. */
static const Look looks[] = {
  [SKEIN_IMPORT_TAKEN] = { N_ ("Noted"), "dialog-information-symbolic", "dim-label" },
  [SKEIN_IMPORT_REPAIRED] = { N_ ("Repaired"), "dialog-warning-symbolic", "warning" },
  [SKEIN_IMPORT_SKIPPED] = { N_ ("Skipped"), "action-unavailable-symbolic", "dim-label" },
};

static char *
dup_names (const GPtrArray *titles, const GPtrArray *remarks)
{
  GString *names = g_string_new (NULL);
  guint n_more = titles->len - MIN (titles->len, MAX_NAMES);

  for (guint k = 0; k < titles->len - n_more; k++)
    {
      g_string_append_printf (names, "%s%s", k > 0 ? "\n" : "", (char *)titles->pdata[k]);
      if (remarks != NULL)
        g_string_append_printf (names, ": %s", (char *)remarks->pdata[k]);
    }
  if (n_more > 0)
    g_string_append_printf (g_string_append_c (names, '\n'),
                            g_dngettext (GETTEXT_PACKAGE, "and %u more", "and %u more", n_more),
                            n_more);
  return g_string_free (names, FALSE);
}

/* @remarks, one for each title, is NULL if they are all the same. */
static void
add_group (GtkListBox *list,
           const Look *look,
           const char *remark,
           const GPtrArray *titles,
           const GPtrArray *remarks)
{
  g_autofree char *names = dup_names (titles, remarks), *detail = g_markup_escape_text (remark, -1);
  /* Translators: "Taken", "Noted", "Repaired" or "Skipped", and how many. */
  g_autofree char *title = g_strdup_printf (_ ("%s: %u"), _ (look->word), titles->len);
  GtkWidget *row = g_object_new (ADW_TYPE_EXPANDER_ROW, "title", title, "subtitle", detail, NULL);
  GtkWidget *icon = gtk_image_new_from_icon_name (look->icon),
            *label = skein_paragraph_new (names, "padded");

  gtk_widget_add_css_class (icon, look->style);
  adw_expander_row_add_prefix (ADW_EXPANDER_ROW (row), icon);
  adw_expander_row_add_row (
      ADW_EXPANDER_ROW (row),
      g_object_new (GTK_TYPE_LIST_BOX_ROW, "child", label, "activatable", FALSE, NULL));
  gtk_list_box_append (list, row);
  gtk_widget_set_visible (GTK_WIDGET (list), TRUE);
}

void
skein_import_report_fill (GtkListBox *list,
                          const SkeinImport *import,
                          const SkeinImportFilter *filter,
                          const GPtrArray *items)
{
  g_return_if_fail (GTK_IS_LIST_BOX (list));
  g_return_if_fail (import != NULL);

  g_autoptr (GArray) groups = skein_import_group_remarks (import, filter);
  g_autoptr (GPtrArray) titles = g_ptr_array_new ();
  guint n_groups[G_N_ELEMENTS (looks)] = { 0 };
  gboolean is_cut = FALSE;

  skein_exchange_clear_list (list);
  for (guint k = 0; k < items->len; k++)
    g_ptr_array_add (titles, (gpointer)skein_item_get_title (items->pdata[k]));
  if (items->len > 0)
    add_group (list, &taken, _ ("Everything that will be added."), titles, NULL);
  for (guint k = 0; k < groups->len; k++)
    {
      const SkeinImportGroup *group = &g_array_index (groups, SkeinImportGroup, k);

      n_groups[group->outcome]++;
      if (n_groups[group->outcome] <= MAX_GROUPS)
        add_group (list, &looks[group->outcome], group->remark, group->titles,
                   group->is_varied ? group->remarks : NULL);
      else
        is_cut = TRUE;
    }
  if (is_cut)
    skein_exchange_add_notice (list, "view-more-symbolic", "dim-label",
                               _ ("There are more remarks. Copy the report to read them all."));
}

char *
skein_import_report_dup_text (const SkeinImport *import, const SkeinImportFilter *filter)
{
  g_return_val_if_fail (import != NULL, NULL);

  g_autoptr (GArray) groups = skein_import_group_remarks (import, filter);
  g_autofree char *summary = skein_import_dup_summary (import, filter);
  GString *text = g_string_new (NULL);

  g_string_printf (text, "%s (%s)\n%s\n", import->source_name, import->format, summary);
  for (guint k = 0; k < import->warnings->len; k++)
    g_string_append_printf (text, "%s\n", (char *)import->warnings->pdata[k]);
  for (guint k = 0; k < import->notes->len; k++)
    g_string_append_printf (text, "%s\n", (char *)import->notes->pdata[k]);
  for (guint k = 0; k < groups->len; k++)
    {
      const SkeinImportGroup *group = &g_array_index (groups, SkeinImportGroup, k);

      g_string_append_printf (text, "\n%s: %s\n", _ (looks[group->outcome].word), group->remark);
      for (guint n = 0; n < group->titles->len; n++)
        if (group->is_varied)
          g_string_append_printf (text, "  %s: %s\n", (char *)group->titles->pdata[n],
                                  (char *)group->remarks->pdata[n]);
        else
          g_string_append_printf (text, "  %s\n", (char *)group->titles->pdata[n]);
    }
  return g_string_free (text, FALSE);
}
