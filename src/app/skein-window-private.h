#pragma once

#include "app/skein-window.h"

struct _SkeinWindow
{
  AdwApplicationWindow parent;
  SkeinWorkspace *workspace;
  gboolean has_document;
  AdwToast *toast; /* weak */
  gboolean toast_undoes;

  GMenu *menus[SKEIN_N_MENUS];
  GPtrArray *commands;
  GtkShortcutController *shortcuts;

  /* From the template. */
  GtkWidget *slots[SKEIN_N_SLOTS];
  SkeinMap *map;
  AdwWindowTitle *title;
  AdwToastOverlay *toasts;
  GtkStack *faces;
  AdwViewStack *pages;
  GtkWidget *split, *sidebar, *sidebar_button, *map_corner;
  GtkMenuButton *menu_button;
};

void skein_window_init_commands (SkeinWindow *self);
void skein_window_update_commands (SkeinWindow *self);
