/* The palette on the map. A tool asks the drawing layer for a shape, and makes an item of it. */

#include "config.h"

#include "app/editor/skein-tool-palette.h"

#include "app/document/skein-workspace.h"
#include "app/editor/skein-add-many-dialog.h"
#include "app/editor/skein-drag-layer.h"
#include "app/editor/skein-drawing-layer.h"
#include "app/editor/skein-drawing.h"
#include "app/editor/skein-points.h"
#include "app/settings/skein-units.h"
#include "app/widgets/skein-actions.h"
#include "app/widgets/skein-params.h"

#include <glib/gi18n-lib.h>

typedef enum
{
  TOOL_SELECT,
  TOOL_PORT,
  TOOL_OPERATION,
  TOOL_POLYGON,
  TOOL_CIRCLE,
  TOOL_TRAFFIC,
  TOOL_BOUNDS,
  TOOL_RULER,
  N_TOOLS
} ToolKind;

typedef struct
{
  const char *action;
  const char *title; /* over the hint; untranslated, like @step */
  const char *step;  /* in the history */
  SkeinDrawingKind drawing;
} Tool;

static const Tool tools[N_TOOLS] = {
  [TOOL_SELECT] = { "tool-select" },
  [TOOL_PORT] = { "tool-port", N_ ("Port"), N_ ("Add Port"), SKEIN_DRAWING_POINT },
  [TOOL_OPERATION] = { "tool-operation", N_ ("Operation"), N_ ("Add Operation"),
                       SKEIN_DRAWING_TRIP },
  [TOOL_POLYGON] = { "tool-polygon", N_ ("Zone"), N_ ("Add Zone"), SKEIN_DRAWING_POLYGON },
  [TOOL_CIRCLE] = { "tool-circle", N_ ("Circular Zone"), N_ ("Add Zone"), SKEIN_DRAWING_CIRCLE },
  [TOOL_TRAFFIC] = { "tool-traffic", N_ ("Traffic Track"), N_ ("Add Traffic"),
                     SKEIN_DRAWING_TRACK },
  [TOOL_BOUNDS] = { "tool-bounds", N_ ("Airspace Bounds"), N_ ("Set Bounds"), SKEIN_DRAWING_BOX },
  [TOOL_RULER] = { "tool-ruler", N_ ("Ruler"), NULL, SKEIN_DRAWING_RULER },
};

static void choose (SkeinToolPalette *self, ToolKind tool);

struct _SkeinToolPalette
{
  GtkBox parent_instance;

  SkeinWorkspace *workspace;
  SkeinDrawingLayer *drawing_layer;
  SkeinDragLayer *drag_layer;
  GSignalGroup *workspace_signals;
  GSimpleActionGroup *actions;

  /* From the template. */
  GtkToggleButton *select_button;
  GtkToggleButton *port_button;
  GtkToggleButton *operation_button;
  GtkToggleButton *polygon_button;
  GtkToggleButton *circle_button;
  GtkToggleButton *traffic_button;
  GtkToggleButton *bounds_button;
  GtkToggleButton *ruler_button;

  char *guide;
  gboolean shows_guide;
  ToolKind tool;
};

enum
{
  PROP_0,
  PROP_WORKSPACE,
  PROP_DRAWING_LAYER,
  PROP_DRAG_LAYER,
  PROP_GUIDE,
  PROP_SHOWS_GUIDE,
  N_PROPS
};

static GParamSpec *properties[N_PROPS];

G_DEFINE_FINAL_TYPE (SkeinToolPalette, skein_tool_palette, GTK_TYPE_BOX)

static void
set_shows_guide (SkeinToolPalette *self, gboolean shows_guide)
{
  if (self->shows_guide == shows_guide)
    return;
  self->shows_guide = shows_guide;
  g_object_notify_by_pspec (G_OBJECT (self), properties[PROP_SHOWS_GUIDE]);
}

/* Until there is something to plan, says what comes next. */
static void
update_guide (SkeinToolPalette *self)
{
  const SkeinScenario *scenario = skein_workspace_get_scenario (self->workspace);

  set_shows_guide (self, self->tool == TOOL_SELECT && scenario->operations->len == 0);
  skein_set_text_property (self, properties[PROP_GUIDE], &self->guide,
                           scenario->ports->len == 0
                               ? _ ("Find your area (Ctrl+L), then place a port (P)")
                               : _ ("Draw an operation (O) or add many (M), then press Plan"));
}

static GtkToggleButton *
get_button (SkeinToolPalette *self, ToolKind tool)
{
  GtkToggleButton *buttons[N_TOOLS] = {
    [TOOL_SELECT] = self->select_button,       [TOOL_PORT] = self->port_button,
    [TOOL_OPERATION] = self->operation_button, [TOOL_POLYGON] = self->polygon_button,
    [TOOL_CIRCLE] = self->circle_button,       [TOOL_TRAFFIC] = self->traffic_button,
    [TOOL_BOUNDS] = self->bounds_button,       [TOOL_RULER] = self->ruler_button,
  };

  return buttons[tool];
}

static void
set_tool (SkeinToolPalette *self, ToolKind tool)
{
  self->tool = tool;
  for (ToolKind each = 0; each < N_TOOLS; each++)
    gtk_toggle_button_set_active (get_button (self, each), each == tool);
  update_guide (self);
}

static gpointer
make_item (SkeinToolPalette *self,
           ToolKind tool,
           const SkeinDrawing *drawing,
           const SkeinScenario *scenario)
{
  double playhead_s = skein_workspace_get_playhead_s (self->workspace);

  switch (tool)
    {
    case TOOL_PORT:
      return skein_drawing_to_port (drawing, scenario);
    case TOOL_OPERATION:
      return skein_drawing_to_operation (drawing, scenario);
    case TOOL_TRAFFIC:
      return skein_drawing_to_traffic (drawing, scenario,
                                       isnan (playhead_s) ? 0 : round (playhead_s));
    default:
      return skein_drawing_to_zone (drawing, scenario);
    }
}

static void
set_bounds (SkeinToolPalette *self, const SkeinLonLat *corners)
{
  SkeinLonLat first = skein_position_round (corners[0]), second = skein_position_round (corners[1]);
  SkeinScenario *scenario;

  if (first.lon == second.lon || first.lat == second.lat)
    {
      skein_workspace_announce (self->workspace, _ ("The bounds need a width and a height"));
      return;
    }
  scenario = skein_scenario_copy (skein_workspace_get_scenario (self->workspace));
  scenario->airspace.has_bounds = TRUE;
  scenario->airspace.bounds =
      skein_bounds_add ((SkeinBounds){ first.lon, first.lat, first.lon, first.lat }, second);
  skein_workspace_commit (self->workspace, scenario, SKEIN_COMMIT_EDIT,
                          _ (tools[TOOL_BOUNDS].step));
  skein_workspace_select (self->workspace, 0, NULL);
}

static void
add_item (SkeinToolPalette *self, ToolKind tool, const SkeinDrawing *drawing)
{
  SkeinWorkspace *workspace = self->workspace;
  SkeinScenario *scenario = skein_scenario_copy (skein_workspace_get_scenario (workspace));
  g_autoptr (SkeinItem) item = make_item (self, tool, drawing, scenario);

  skein_scenario_add (scenario, skein_item_ref (item));
  skein_workspace_commit (workspace, scenario, SKEIN_COMMIT_EDIT, _ (tools[tool].step));
  skein_workspace_select (workspace, item->kind, item->id);
}

static void
tell_length (SkeinToolPalette *self, const SkeinDrawing *drawing)
{
  g_autofree char *length = skein_show_distance (skein_drawing_get_length_m (drawing));
  g_autofree char *text = g_strdup_printf (_ ("The line is %s long"), length);

  skein_workspace_announce (self->workspace, text);
}

/* Ports and operations come in numbers, so their tools stay in hand. */
static void
on_drawn (const SkeinDrawing *drawing, gpointer data)
{
  SkeinToolPalette *self = data;
  ToolKind tool = self->tool;

  set_tool (self, TOOL_SELECT);
  if (drawing == NULL)
    return;
  if (tool == TOOL_PORT || tool == TOOL_OPERATION)
    choose (self, tool);
  if (tool == TOOL_BOUNDS)
    set_bounds (self, (const SkeinLonLat *)drawing->points->data);
  else if (tool == TOOL_RULER)
    tell_length (self, drawing);
  else
    add_item (self, tool, drawing);
}

static void
choose (SkeinToolPalette *self, ToolKind tool)
{
  skein_drag_layer_cancel (self->drag_layer);
  skein_drawing_layer_keep_outline (self->drawing_layer);
  if (tool == TOOL_SELECT)
    skein_drawing_layer_cancel (self->drawing_layer);
  else
    skein_drawing_layer_ask (self->drawing_layer, tools[tool].drawing, _ (tools[tool].title),
                             on_drawn, self);
  set_tool (self, tool);
}

static void
on_tool_clicked (SkeinToolPalette *self, GtkToggleButton *button)
{
  for (ToolKind tool = 0; tool < N_TOOLS; tool++)
    if (get_button (self, tool) == button)
      choose (self, tool);
}

static void
activate_tool (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  SkeinToolPalette *self = data;

  for (ToolKind tool = 0; tool < N_TOOLS; tool++)
    if (g_str_equal (tools[tool].action, g_action_get_name (G_ACTION (action))))
      choose (self, tool);
}

static void
activate_add_many (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  SkeinToolPalette *self = data;

  if (skein_workspace_get_scenario (self->workspace)->ports->len == 0)
    skein_workspace_announce (self->workspace,
                              _ ("Place a port first, for the operations to leave from"));
  else
    gtk_window_present (skein_add_many_dialog_new (
        self->workspace, GTK_WINDOW (gtk_widget_get_root (GTK_WIDGET (self)))));
}

static const GActionEntry action_entries[] = {
  { "tool-select", activate_tool },    { "tool-port", activate_tool },
  { "tool-operation", activate_tool }, { "tool-polygon", activate_tool },
  { "tool-circle", activate_tool },    { "tool-traffic", activate_tool },
  { "tool-bounds", activate_tool },    { "tool-ruler", activate_tool },
  { "add-many", activate_add_many },
};

static void
skein_tool_palette_constructed (GObject *object)
{
  SkeinToolPalette *self = SKEIN_TOOL_PALETTE (object);

  G_OBJECT_CLASS (skein_tool_palette_parent_class)->constructed (object);

  self->workspace_signals = g_signal_group_new (SKEIN_TYPE_WORKSPACE);
  g_signal_group_connect_swapped (self->workspace_signals, "changed", G_CALLBACK (update_guide),
                                  self);
  g_signal_group_set_target (self->workspace_signals, self->workspace);

  set_tool (self, TOOL_SELECT);
}

static void
skein_tool_palette_dispose (GObject *object)
{
  SkeinToolPalette *self = SKEIN_TOOL_PALETTE (object);

  g_clear_object (&self->workspace_signals);
  g_clear_object (&self->workspace);
  g_clear_object (&self->drawing_layer);
  g_clear_object (&self->drag_layer);

  G_OBJECT_CLASS (skein_tool_palette_parent_class)->dispose (object);
}

static void
skein_tool_palette_finalize (GObject *object)
{
  SkeinToolPalette *self = SKEIN_TOOL_PALETTE (object);

  g_object_unref (self->actions);
  g_free (self->guide);

  G_OBJECT_CLASS (skein_tool_palette_parent_class)->finalize (object);
}

static void
skein_tool_palette_get_property (GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  SkeinToolPalette *self = SKEIN_TOOL_PALETTE (object);

  switch (id)
    {
    case PROP_GUIDE:
      g_value_set_string (value, self->guide);
      break;
    case PROP_SHOWS_GUIDE:
      g_value_set_boolean (value, self->shows_guide);
      break;
    default:
      G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
    }
}

static void
skein_tool_palette_set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  SkeinToolPalette *self = SKEIN_TOOL_PALETTE (object);

  switch (id)
    {
    case PROP_WORKSPACE:
      self->workspace = g_value_dup_object (value);
      break;
    case PROP_DRAWING_LAYER:
      self->drawing_layer = g_value_dup_object (value);
      break;
    case PROP_DRAG_LAYER:
      self->drag_layer = g_value_dup_object (value);
      break;
    default:
      G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
    }
}

static void
skein_tool_palette_class_init (SkeinToolPaletteClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  object_class->constructed = skein_tool_palette_constructed;
  object_class->dispose = skein_tool_palette_dispose;
  object_class->finalize = skein_tool_palette_finalize;
  object_class->get_property = skein_tool_palette_get_property;
  object_class->set_property = skein_tool_palette_set_property;

  properties[PROP_WORKSPACE] =
      g_param_spec_object ("workspace", NULL, NULL, SKEIN_TYPE_WORKSPACE, SKEIN_PARAM_GIVEN);
  properties[PROP_DRAWING_LAYER] = g_param_spec_object (
      "drawing-layer", NULL, NULL, SKEIN_TYPE_DRAWING_LAYER, SKEIN_PARAM_GIVEN);
  properties[PROP_DRAG_LAYER] =
      g_param_spec_object ("drag-layer", NULL, NULL, SKEIN_TYPE_DRAG_LAYER, SKEIN_PARAM_GIVEN);
  properties[PROP_GUIDE] = g_param_spec_string ("guide", NULL, NULL, NULL, SKEIN_PARAM_STATE);
  properties[PROP_SHOWS_GUIDE] =
      g_param_spec_boolean ("shows-guide", NULL, NULL, FALSE, SKEIN_PARAM_STATE);
  g_object_class_install_properties (object_class, N_PROPS, properties);

  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/skein/Skein/skein-tool-palette.ui");
  gtk_widget_class_bind_template_child (widget_class, SkeinToolPalette, select_button);
  gtk_widget_class_bind_template_child (widget_class, SkeinToolPalette, port_button);
  gtk_widget_class_bind_template_child (widget_class, SkeinToolPalette, operation_button);
  gtk_widget_class_bind_template_child (widget_class, SkeinToolPalette, polygon_button);
  gtk_widget_class_bind_template_child (widget_class, SkeinToolPalette, circle_button);
  gtk_widget_class_bind_template_child (widget_class, SkeinToolPalette, traffic_button);
  gtk_widget_class_bind_template_child (widget_class, SkeinToolPalette, bounds_button);
  gtk_widget_class_bind_template_child (widget_class, SkeinToolPalette, ruler_button);
  gtk_widget_class_bind_template_callback (widget_class, on_tool_clicked);
}

static void
skein_tool_palette_init (SkeinToolPalette *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  self->actions = skein_actions_new (action_entries, G_N_ELEMENTS (action_entries), self);
}

GActionMap *
skein_tool_palette_get_actions (SkeinToolPalette *self)
{
  g_return_val_if_fail (SKEIN_IS_TOOL_PALETTE (self), NULL);

  return G_ACTION_MAP (self->actions);
}
