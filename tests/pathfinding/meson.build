core_tests += 'pathfinding/test-voxel-optimal'
