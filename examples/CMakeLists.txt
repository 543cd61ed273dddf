cmake_minimum_required(VERSION 3.16)
project(solver C)

find_package(pdbforge 0.2 REQUIRED)

add_executable(solver solver.c)
target_link_libraries(solver PRIVATE pdbforge::pdbforge)

add_executable(solver-static solver.c)
target_link_libraries(solver-static PRIVATE pdbforge::static)
