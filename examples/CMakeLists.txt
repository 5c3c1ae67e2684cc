# Each reference calculation is built on request: cmake --build build --target example-NAME
file(GLOB examples CONFIGURE_DEPENDS *.cpp)
foreach(source IN LISTS examples)
  cmake_path(GET source STEM name)
  add_executable(example-${name} EXCLUDE_FROM_ALL ${source})
  target_link_libraries(example-${name} PRIVATE riserva_own)
  set_target_properties(example-${name} PROPERTIES UNITY_BUILD OFF EXPORT_COMPILE_COMMANDS OFF)
endforeach()

if(RISERVA_TOOL)
  add_subdirectory(tool)
endif()
