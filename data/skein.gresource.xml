<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <!-- Files are looked for in data/ and in ui/. -->
  <gresource prefix="/org/skein/Skein">
    <file>base-map/base-map.txt.gz</file>
    <file>example.json</file>
    <file>style.css</file>
    <file>review.css</file>
    <file>skein-add-many-dialog.ui</file>
    <file>skein-banner.ui</file>
    <file>skein-cell-grid.ui</file>
    <file>skein-change-table.ui</file>
    <file>skein-changes-page.ui</file>
    <file>skein-compare-dialog.ui</file>
    <file>skein-drawing-hint.ui</file>
    <file>skein-event-card.ui</file>
    <file>skein-events-page.ui</file>
    <file>skein-export-dialog.ui</file>
    <file>skein-figures-dialog.ui</file>
    <file>skein-fleet-dialog.ui</file>
    <file>skein-flight-panel.ui</file>
    <file>skein-go-to-button.ui</file>
    <file>skein-import-choices-panel.ui</file>
    <file>skein-import-column-row.ui</file>
    <file>skein-import-filter-panel.ui</file>
    <file>skein-import-page.ui</file>
    <file>skein-inspector.ui</file>
    <file>skein-item-list.ui</file>
    <file>skein-item-offers.ui</file>
    <file>skein-job-bar.ui</file>
    <file>skein-job-list.ui</file>
    <file>skein-key-group.ui</file>
    <file>skein-layer-row.ui</file>
    <file>skein-layers-button.ui</file>
    <file>skein-legend.ui</file>
    <file>skein-lint-notes.ui</file>
    <file>skein-list-row.ui</file>
    <file>skein-main-menu.ui</file>
    <file>skein-manual.ui</file>
    <file>skein-operations-table.ui</file>
    <file>skein-map-credit.ui</file>
    <file>skein-map-readout.ui</file>
    <file>skein-map.ui</file>
    <file>skein-permit-button.ui</file>
    <file>skein-plan-button.ui</file>
    <file>skein-plan-status.ui</file>
    <file>skein-port-drones.ui</file>
    <file>skein-preferences-dialog.ui</file>
    <file>skein-problems-page.ui</file>
    <file>skein-public-search-dialog.ui</file>
    <file>skein-reach-panel.ui</file>
    <file>skein-schedule-chart.ui</file>
    <file>skein-schedule-panel.ui</file>
    <file>skein-selection-menus.ui</file>
    <file>skein-shortcuts-dialog.ui</file>
    <file>skein-shortcuts.ui</file>
    <file>skein-solver-choices.ui</file>
    <file>skein-stop-list.ui</file>
    <file>skein-terrain-preferences.ui</file>
    <file>skein-timeline.ui</file>
    <file>skein-tool-palette.ui</file>
    <file>skein-type-form.ui</file>
    <file>skein-types-dialog.ui</file>
    <file>skein-undo-buttons.ui</file>
    <file>skein-welcome.ui</file>
    <file>skein-what-if-page.ui</file>
    <file>skein-wind-card.ui</file>
    <file>skein-wind-dialog.ui</file>
    <file>skein-wind-table.ui</file>
    <file>skein-window.ui</file>
  </gresource>
  <gresource prefix="/org/skein/Skein/icons/scalable/actions">
    <file alias="skein-bounds-symbolic.svg">icons/skein-bounds-symbolic.svg</file>
    <file alias="skein-building-symbolic.svg">icons/skein-building-symbolic.svg</file>
    <file alias="skein-check-symbolic.svg">icons/skein-check-symbolic.svg</file>
    <file alias="skein-circle-symbolic.svg">icons/skein-circle-symbolic.svg</file>
    <file alias="skein-down-symbolic.svg">icons/skein-down-symbolic.svg</file>
    <file alias="skein-edit-symbolic.svg">icons/skein-edit-symbolic.svg</file>
    <file alias="skein-filter-symbolic.svg">icons/skein-filter-symbolic.svg</file>
    <file alias="skein-grip-symbolic.svg">icons/skein-grip-symbolic.svg</file>
    <file alias="skein-layers-symbolic.svg">icons/skein-layers-symbolic.svg</file>
    <file alias="skein-locked-symbolic.svg">icons/skein-locked-symbolic.svg</file>
    <file alias="skein-many-symbolic.svg">icons/skein-many-symbolic.svg</file>
    <file alias="skein-operation-symbolic.svg">icons/skein-operation-symbolic.svg</file>
    <file alias="skein-polygon-symbolic.svg">icons/skein-polygon-symbolic.svg</file>
    <file alias="skein-port-symbolic.svg">icons/skein-port-symbolic.svg</file>
    <file alias="skein-ruler-symbolic.svg">icons/skein-ruler-symbolic.svg</file>
    <file alias="skein-select-symbolic.svg">icons/skein-select-symbolic.svg</file>
    <file alias="skein-terrain-symbolic.svg">icons/skein-terrain-symbolic.svg</file>
    <file alias="skein-wind-symbolic.svg">icons/skein-wind-symbolic.svg</file>
    <file alias="skein-traffic-symbolic.svg">icons/skein-traffic-symbolic.svg</file>
    <file alias="skein-up-symbolic.svg">icons/skein-up-symbolic.svg</file>
  </gresource>
  <gresource prefix="/org/skein/Skein/icons/scalable/apps">
    <file alias="org.skein.Skein.svg">icons/org.skein.Skein.svg</file>
  </gresource>
  <!-- The manual. Its pages are listed again, in their order, in skein-manual.c. -->
  <gresource prefix="/org/skein/Skein/manual">
    <file>images/aircraft-types.png</file>
    <file>images/compare.png</file>
    <file>images/drawing.png</file>
    <file>images/inspector.png</file>
    <file>images/permits.png</file>
    <file>images/planned.png</file>
    <file>images/stops.png</file>
    <file>images/what-if.png</file>
    <file>images/wind.png</file>
    <file>reference/command-line.md</file>
    <file>reference/export-formats.md</file>
    <file>reference/file-format.md</file>
    <file>reference/import-rules.md</file>
    <file>reference/missions.md</file>
    <file>reference/vtol-missions.md</file>
    <file>reference/terrain-sources.md</file>
    <file>reference/wind-sources.md</file>
    <file>screenshot.png</file>
    <file>using/aircraft.md</file>
    <file>using/concepts.md</file>
    <file>using/drones.md</file>
    <file>using/editing.md</file>
    <file>using/exchange.md</file>
    <file>using/getting-started.md</file>
    <file>using/installing.md</file>
    <file>using/layers.md</file>
    <file>using/planning.md</file>
    <file>using/rejections.md</file>
    <file>using/reviewing.md</file>
    <file>using/terrain.md</file>
    <file>using/wind.md</file>
  </gresource>
</gresources>
