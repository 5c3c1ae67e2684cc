# A user's project. It fetches riserva from RISERVA_URL if that is set, and else finds it installed.
cmake_minimum_required(VERSION 3.21)
project(consumer LANGUAGES CXX)

if(RISERVA_URL)
  include(FetchContent)
  FetchContent_Declare(riserva GIT_REPOSITORY ${RISERVA_URL} GIT_TAG main)
  FetchContent_MakeAvailable(riserva)
else()
  find_package(riserva REQUIRED)
endif()

add_executable(consumer main.cpp)
target_link_libraries(consumer PRIVATE riserva::riserva)

add_executable(consumer-compiled EXCLUDE_FROM_ALL main.cpp)
target_link_libraries(consumer-compiled PRIVATE riserva::compiled)
