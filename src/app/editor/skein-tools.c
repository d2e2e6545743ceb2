/* The palette on the map, and what each tool makes of a drawing. */

#include "config.h"

#include "app/editor/skein-drawing.h"
#include "app/editor/skein-editor.h"
#include "app/editor/skein-points.h"
#include "app/widgets/skein-widgets.h"

#include <glib/gi18n-lib.h>

typedef enum
{
  SELECT,
  PORT,
  OPERATION,
  POLYGON,
  CIRCLE,
  TRAFFIC,
  BOUNDS,
  N_TOOLS
} ToolKind;

typedef struct _Palette Palette;

typedef struct
{
  Palette *palette;
  ToolKind kind;
  GtkWidget *button;
} Tool;

struct _Palette
{
  SkeinWindow *window;
  SkeinWorkspace *workspace;
  Tool tools[N_TOOLS];
  GtkWidget *guide;
};

static void choose (gpointer data);

static const struct
{
  SkeinCommand command;
  const char *icon, *step;
  SkeinDrawingKind drawing;
} specs[N_TOOLS] = {
  { { "tool-select", choose, N_ ("Select"), .keys = "v" }, "skein-select-symbolic" },
  { { "tool-port", choose, N_ ("Port"), .keys = "p" },
    "skein-port-symbolic",
    N_ ("Add Port"),
    SKEIN_DRAWING_POINT },
  { { "tool-operation", choose, N_ ("Operation"), .keys = "o" },
    "skein-operation-symbolic",
    N_ ("Add Operation"),
    SKEIN_DRAWING_TRIP },
  { { "tool-polygon", choose, N_ ("Zone"), .keys = "z" },
    "skein-polygon-symbolic",
    N_ ("Add Zone"),
    SKEIN_DRAWING_POLYGON },
  { { "tool-circle", choose, N_ ("Circular Zone"), .keys = "c" },
    "skein-circle-symbolic",
    N_ ("Add Zone"),
    SKEIN_DRAWING_CIRCLE },
  { { "tool-traffic", choose, N_ ("Traffic Track"), .keys = "t" },
    "skein-traffic-symbolic",
    N_ ("Add Traffic"),
    SKEIN_DRAWING_TRACK },
  { { "tool-bounds", choose, N_ ("Airspace Bounds"), .keys = "b" },
    "skein-bounds-symbolic",
    N_ ("Set Bounds"),
    SKEIN_DRAWING_BOX },
};

static void
show_chosen (Palette *palette, ToolKind chosen)
{
  for (guint kind = 0; kind < N_TOOLS; kind++)
    gtk_toggle_button_set_active (GTK_TOGGLE_BUTTON (palette->tools[kind].button), kind == chosen);
}

static gpointer
make_item (const Tool *tool, const SkeinDrawing *drawing, const SkeinScenario *scenario)
{
  double playhead_s = skein_workspace_get_playhead_s (tool->palette->workspace);

  switch (tool->kind)
    {
    case PORT:
      return skein_drawing_to_port (drawing, scenario);
    case OPERATION:
      return skein_drawing_to_operation (drawing, scenario);
    case TRAFFIC:
      return skein_drawing_to_traffic (drawing, scenario,
                                       isnan (playhead_s) ? 0 : round (playhead_s));
    default:
      return skein_drawing_to_zone (drawing, scenario);
    }
}

static void
set_bounds (const Tool *tool, const SkeinLonLat *corners)
{
  SkeinLonLat first = skein_position_round (corners[0]), second = skein_position_round (corners[1]);
  SkeinScenario *scenario;

  if (first.lon == second.lon || first.lat == second.lat)
    {
      skein_window_toast (tool->palette->window, _ ("The bounds need a width and a height"));
      return;
    }
  scenario = skein_scenario_copy (skein_workspace_get_scenario (tool->palette->workspace));
  scenario->airspace.has_bounds = TRUE;
  scenario->airspace.bounds =
      skein_bounds_add ((SkeinBounds){ first.lon, first.lat, first.lon, first.lat }, second);
  skein_workspace_commit (tool->palette->workspace, scenario, SKEIN_COMMIT_EDIT,
                          _ (specs[BOUNDS].step));
  skein_workspace_select (tool->palette->workspace, 0, NULL);
}

static void
add_item (const Tool *tool, const SkeinDrawing *drawing)
{
  SkeinWorkspace *workspace = tool->palette->workspace;
  SkeinScenario *scenario = skein_scenario_copy (skein_workspace_get_scenario (workspace));
  g_autoptr (SkeinItem) item = make_item (tool, drawing, scenario);

  skein_scenario_add (scenario, skein_item_ref (item));
  skein_workspace_commit (workspace, scenario, SKEIN_COMMIT_EDIT, _ (specs[tool->kind].step));
  skein_workspace_select (workspace, item->kind, item->id);
}

/* Ports and operations come in numbers, so their tools stay in hand. */
static void
on_drawn (const SkeinDrawing *drawing, gpointer data)
{
  Tool *tool = data;

  show_chosen (tool->palette, SELECT);
  if (drawing == NULL)
    return;
  if (tool->kind == PORT || tool->kind == OPERATION)
    choose (tool);
  if (tool->kind == BOUNDS)
    set_bounds (tool, (const SkeinLonLat *)drawing->points->data);
  else
    add_item (tool, drawing);
}

static void
choose (gpointer data)
{
  Tool *tool = data;

  skein_dragging_cancel (tool->palette->window);
  if (tool->kind == SELECT)
    skein_drawing_cancel (tool->palette->window);
  else
    skein_drawing_ask (tool->palette->window, specs[tool->kind].drawing,
                       _ (specs[tool->kind].command.label), on_drawn, tool);
  show_chosen (tool->palette, tool->kind);
}

/* Until there is something to plan, says what comes next. */
static void
update_guide (Palette *palette)
{
  const SkeinScenario *scenario = skein_workspace_get_scenario (palette->workspace);
  gboolean selecting =
      gtk_toggle_button_get_active (GTK_TOGGLE_BUTTON (palette->tools[SELECT].button));

  gtk_widget_set_visible (palette->guide, selecting && scenario->operations->len == 0);
  gtk_label_set_text (GTK_LABEL (palette->guide),
                      scenario->ports->len == 0
                          ? _ ("Find your area (Ctrl+L), then place a port (P)")
                          : _ ("Draw an operation (O) or add many (M), then press Plan"));
}

static GtkWidget *
new_button (Tool *tool)
{
  const SkeinCommand *command = &specs[tool->kind].command;
  g_autofree char *tooltip =
      g_strdup_printf ("%s (%c)", _ (command->label), g_ascii_toupper (command->keys[0]));

  tool->button =
      g_object_new (GTK_TYPE_TOGGLE_BUTTON, "icon-name", specs[tool->kind].icon, "tooltip-text",
                    tooltip, "has-frame", FALSE, "focus-on-click", FALSE, NULL);
  g_signal_connect_swapped (tool->button, "clicked", G_CALLBACK (choose), tool);
  skein_window_add_commands (tool->palette->window, _ ("Tools"), command, 1, tool);
  return tool->button;
}

void
skein_tools_attach (SkeinWindow *window)
{
  GtkWidget *box = g_object_new (GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "halign",
                                 GTK_ALIGN_START, NULL);
  GtkWidget *many =
      skein_icon_button_new ("skein-many-symbolic", _ ("Add Many Operations (M)"), "win.add-many");
  Palette *palette = g_new (Palette, 1);

  *palette = (Palette){ window, skein_window_get_workspace (window),
                        .guide = g_object_new (GTK_TYPE_LABEL, "ellipsize", PANGO_ELLIPSIZE_END,
                                               "halign", GTK_ALIGN_CENTER, NULL) };
  for (guint kind = 0; kind < N_TOOLS; kind++)
    {
      palette->tools[kind] = (Tool){ palette, kind };
      gtk_box_append (GTK_BOX (box), new_button (&palette->tools[kind]));
    }
  gtk_button_set_has_frame (GTK_BUTTON (many), FALSE);
  gtk_box_insert_child_after (GTK_BOX (box), many, palette->tools[OPERATION].button);
  gtk_widget_add_css_class (box, "floating");
  gtk_widget_add_css_class (box, "palette");
  gtk_widget_set_css_classes (palette->guide, (const char *[]){ "floating", "padded", NULL });
  skein_window_keep (window, "tools", palette, g_free);
  skein_window_add (window, SKEIN_SLOT_MAP_START, box);
  skein_window_add (window, SKEIN_SLOT_MAP_TOP, palette->guide);
  g_signal_connect_swapped (palette->tools[SELECT].button, "toggled", G_CALLBACK (update_guide),
                            palette);
  g_signal_connect_swapped (palette->workspace, "changed", G_CALLBACK (update_guide), palette);
  show_chosen (palette, SELECT);
}
