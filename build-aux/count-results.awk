# Counts the test cases in meson's testlog.json, which has a line for each program.
# A program without TAP output counts as one case. One that fails without a "not ok",
# by crashing or timing out, adds one failure.
{
  result = $0
  sub(/.*[^\\]"result": "/, "", result)
  sub(/".*/, "", result)
  output = $0
  sub(/.*[^\\]"stdout": "/, "", output)
  sub(/", "[a-z_]+": .*/, "", output)

  ok = not_ok = skips = 0
  count = split(output, lines, /\\n/)
  for (k = 1; k <= count; k++) {
    if (lines[k] ~ /^(not )?ok .*# (SKIP|TODO)/) skips++
    else if (lines[k] ~ /^ok /) ok++
    else if (lines[k] ~ /^not ok /) not_ok++
  }
  if (result == "SKIP") skips += (skips == 0)
  else if (result == "OK") ok += (ok + skips == 0)
  else not_ok += (not_ok == 0)

  passed += ok
  failed += not_ok
  skipped += skips
}

END {
  if (skipped > 0) printf "%d skipped\n", skipped
  printf "%d passed, %d failed\n", passed, failed
  exit (failed > 0 || passed == 0)
}
