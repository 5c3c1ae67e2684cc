# Makes the target riserva::compiled from the headers of riserva::riserva. It is built in the project that
# links it, with that project's compiler and flags, and not at all if nothing links it.
if(TARGET riserva::compiled)
  return()
endif()

add_library(riserva_compiled STATIC EXCLUDE_FROM_ALL)
add_library(riserva::compiled ALIAS riserva_compiled)
target_link_libraries(riserva_compiled PUBLIC riserva::riserva)
target_compile_definitions(riserva_compiled PUBLIC RISERVA_COMPILED)
set_target_properties(riserva_compiled PROPERTIES OUTPUT_NAME riserva UNITY_BUILD OFF
  EXPORT_COMPILE_COMMANDS OFF POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden)
target_compile_options(riserva_compiled PRIVATE $<$<CXX_COMPILER_ID:MSVC>:/bigobj>)

# riserva_unit(NAME MODULE...) adds a unit that holds the definitions of those modules.
function(riserva_unit name)
  set(text "#define RISERVA_SOURCE\n")
  foreach(part IN LISTS ARGV)
    string(TOUPPER ${part} macro)
    string(APPEND text "#define RISERVA_SOURCE_${macro} 1\n")
  endforeach()
  string(REPLACE instances claims modules "${ARGV}")
  foreach(module IN LISTS modules)
    string(APPEND text "#include <riserva/${module}.hpp>\n")
  endforeach()
  set(source ${CMAKE_CURRENT_BINARY_DIR}/riserva_units/${name}.cpp)
  file(CONFIGURE OUTPUT ${source} CONTENT "${text}")
  target_sources(riserva_compiled PRIVATE ${source})
endfunction()

riserva_unit(claims)
riserva_unit(instances)
riserva_unit(io)
riserva_unit(distributions)
riserva_unit(life)
riserva_unit(report)
riserva_unit(reinsurance)
riserva_unit(tariff equalization)
riserva_unit(core triangle regression)
