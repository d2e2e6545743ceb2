core_tests += 'pathfinding/test-voxel-optimal'
core_tests += 'pathfinding/test-voxel-airborne'
core_tests += 'pathfinding/test-voxel-plans'
core_tests += 'pathfinding/test-auto'
