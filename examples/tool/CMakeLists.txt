find_package(CLI11 2 REQUIRED)
find_package(pugixml REQUIRED)
find_package(Iconv REQUIRED)
find_package(tomlplusplus 3 REQUIRED)
# Debian's package files for these two need programs and libraries that the command doesn't.
find_library(zip_library zip REQUIRED)
find_library(xlsxwriter_library xlsxwriter REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
file(GLOB_RECURSE claims_sources claims/*.cpp)
add_executable(riserva_tool ${sources})
target_link_libraries(riserva_tool PRIVATE riserva_own CLI11::CLI11 pugixml::pugixml Iconv::Iconv
  tomlplusplus::tomlplusplus ${zip_library} ${xlsxwriter_library})
set_target_properties(riserva_tool PROPERTIES
  OUTPUT_NAME riserva RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR} UNITY_BUILD_MODE GROUP)

# In two large units, the headers are parsed only twice.
set_source_files_properties(${sources} PROPERTIES UNITY_GROUP modules)
set_source_files_properties(${claims_sources} PROPERTIES UNITY_GROUP claims)
set_source_files_properties(main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

if(NOT MSVC)
  # The library does the heavy work, so the optimiser's time is spent there.
  target_compile_options(riserva_tool PRIVATE $<$<CONFIG:Release>:-O1>)
  set_source_files_properties(main.cpp PROPERTIES COMPILE_OPTIONS -O0)
endif()
install(TARGETS riserva_tool)
