cli_sources = files(
  'main.c',
  'skein-cli-check.c',
  'skein-cli-experiment.c',
  'skein-cli-generate.c',
  'skein-cli-options.c',
  'skein-cli-summary.c',
  'skein-cli-terminal.c',
)

# A command is built once the module that it drives is there.
cli_args = []
if import('fs').exists('../pathfinding/skein-plan.c')
  cli_sources += files('skein-cli-plan.c', 'skein-cli-solver.c')
  cli_args += '-DHAVE_PLAN'
endif
if import('fs').exists('../reroute/skein-reroute.c')
  cli_sources += files('skein-cli-reroute.c')
  cli_args += '-DHAVE_REROUTE'
endif

skein_cli = executable('skein-cli', cli_sources, c_args: cli_args, dependencies: core_dep, install: true)
