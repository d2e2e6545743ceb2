core_tests += 'pathfinding/voxel/test-voxel-optimal'
core_tests += 'pathfinding/voxel/test-voxel-airborne'
core_tests += 'pathfinding/voxel/test-voxel-plans'
core_tests += 'pathfinding/auto/test-auto'
