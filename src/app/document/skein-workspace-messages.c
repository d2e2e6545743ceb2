/* What the parts of the window tell the user. They say it to the workspace, and the window decides
 * how it is shown, so that no part needs to know the window. */

#include "app/document/skein-workspace-private.h"

GListModel *
skein_workspace_get_findings (SkeinWorkspace *self, SkeinFindingSource source)
{
  g_return_val_if_fail (SKEIN_IS_WORKSPACE (self), NULL);

  return G_LIST_MODEL (self->findings[source]);
}

void
skein_workspace_set_findings (SkeinWorkspace *self,
                              SkeinFindingSource source,
                              const GPtrArray *findings)
{
  g_return_if_fail (SKEIN_IS_WORKSPACE (self));

  GListStore *store = self->findings[source];

  if (findings != NULL)
    g_list_store_splice (store, 0, g_list_model_get_n_items (G_LIST_MODEL (store)), findings->pdata,
                         findings->len);
  else
    g_list_store_remove_all (store);
}

void
skein_workspace_announce (SkeinWorkspace *self, const char *text)
{
  g_return_if_fail (SKEIN_IS_WORKSPACE (self));
  g_return_if_fail (text != NULL);

  g_signal_emit_by_name (self, "announced", text, FALSE);
}

void
skein_workspace_announce_step (SkeinWorkspace *self, const char *text)
{
  g_return_if_fail (SKEIN_IS_WORKSPACE (self));
  g_return_if_fail (text != NULL);

  g_signal_emit_by_name (self, "announced", text, TRUE);
}

void
skein_workspace_report_error (SkeinWorkspace *self, const char *heading, const char *body)
{
  g_return_if_fail (SKEIN_IS_WORKSPACE (self));
  g_return_if_fail (heading != NULL);
  g_return_if_fail (body != NULL);

  g_signal_emit_by_name (self, "failed", heading, body);
}

void
skein_workspace_request_page (SkeinWorkspace *self, const char *name)
{
  g_return_if_fail (SKEIN_IS_WORKSPACE (self));
  g_return_if_fail (name != NULL);

  g_signal_emit_by_name (self, "page-requested", name);
}

void
skein_workspace_settle (SkeinWorkspace *self)
{
  g_return_if_fail (SKEIN_IS_WORKSPACE (self));

  g_signal_emit_by_name (self, "settle");
}
