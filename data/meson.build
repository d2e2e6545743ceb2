# Installed data files.
