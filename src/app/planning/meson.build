app_sources += files(
  'skein-changes-page.c',
  'skein-compare-dialog.c',
  'skein-events-question.c',
  'skein-permit-button.c',
  'skein-plan-button.c',
  'skein-plan-findings.c',
  'skein-plan-status.c',
  'skein-plan-runner.c',
  'skein-problems-page.c',
  'skein-rejections.c',
  'skein-solver-choices.c',
)
