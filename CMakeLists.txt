cmake_minimum_required(VERSION 3.18)
file(STRINGS analyzer/include/xpisect.h version_line REGEX "^#define XPISECT_VERSION ")
string(REGEX MATCH "[0-9.]+" version "${version_line}")
project(xpisect VERSION ${version} DESCRIPTION "A static analyzer for XPath" LANGUAGES C)
include(GNUInstallDirs)

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
string(REPLACE "-O3" "-O2" CMAKE_C_FLAGS_RELEASE "${CMAKE_C_FLAGS_RELEASE}")

option(BUILD_TESTING "Build the tests (needs Criterion)" ON)
option(XPISECT_WERROR "Treat compiler warnings as errors" OFF)
option(XPISECT_FUZZ "Build the libFuzzer programs (needs clang)" OFF)
set(XPISECT_SANITIZE "" CACHE STRING "Sanitizers, such as address,undefined")

if(XPISECT_SANITIZE)
  add_compile_options(-fsanitize=${XPISECT_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${XPISECT_SANITIZE})
endif()
if(XPISECT_FUZZ)
  # NULL + 0 is reported once a place, and the search goes on to what lies behind it.
  add_compile_options(-fsanitize=fuzzer-no-link -fsanitize-recover=pointer-overflow)
endif()
add_compile_definitions(_POSIX_C_SOURCE=200809L _XOPEN_SOURCE=700)
set(XPISECT_WARNINGS -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes
    -Wmissing-prototypes -Wformat=2 -Wvla -Wundef $<$<BOOL:${XPISECT_WERROR}>:-Werror>)

find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
find_package(LibXml2 REQUIRED)
pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET jansson)
find_path(Z3_INCLUDE_DIR z3.h PATH_SUFFIXES z3 REQUIRED)
find_path(PICOSAT_INCLUDE_DIR picosat/picosat.h REQUIRED)
find_library(PICOSAT_LIBRARY picosat REQUIRED)
# Z3 is not among them: it is loaded when a question first needs it.
set(XPISECT_LIBRARIES ${LIBXML2_LIBRARIES} ${JANSSON_LINK_LIBRARIES} ${PICOSAT_LIBRARY}
    ${CMAKE_THREAD_LIBS_INIT} ${CMAKE_DL_LIBS} m)

# What code needs that sees the library's internals.
add_library(xpisect_internals INTERFACE)
target_include_directories(xpisect_internals INTERFACE . analyzer/include)
target_include_directories(xpisect_internals SYSTEM INTERFACE ${LIBXML2_INCLUDE_DIRS}
                           ${JANSSON_INCLUDE_DIRS} ${Z3_INCLUDE_DIR} ${PICOSAT_INCLUDE_DIR})

file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS xpath/*.c encodings/*.c analyzer/*.c)
list(FILTER library_sources EXCLUDE REGEX "/analyzer/cli/[^/]*$")
add_library(xpisect_objects OBJECT ${library_sources})
target_compile_options(xpisect_objects PRIVATE ${XPISECT_WARNINGS})
target_link_libraries(xpisect_objects PRIVATE xpisect_internals)

foreach(kind static shared)
  string(TOUPPER ${kind} type)
  add_library(xpisect_${kind} ${type} $<TARGET_OBJECTS:xpisect_objects>)
  set_target_properties(xpisect_${kind} PROPERTIES OUTPUT_NAME xpisect)
  target_link_libraries(xpisect_${kind} PRIVATE ${XPISECT_LIBRARIES})
  target_include_directories(xpisect_${kind} INTERFACE
                             $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/analyzer/include>
                             $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
endforeach()
set_target_properties(xpisect_shared PROPERTIES VERSION ${PROJECT_VERSION}
                      SOVERSION ${PROJECT_VERSION_MAJOR} EXPORT_NAME xpisect)
set_target_properties(xpisect_static PROPERTIES EXPORT_NAME static)
add_library(xpisect::xpisect ALIAS xpisect_shared)
add_library(xpisect::static ALIAS xpisect_static)

# The command sees the public header alone. It links statically, which starts sooner.
file(GLOB cli_sources CONFIGURE_DEPENDS analyzer/cli/*.c)
list(FILTER cli_sources EXCLUDE REGEX "/main\\.c$")
add_library(xpisect_cli OBJECT ${cli_sources})
target_compile_options(xpisect_cli PRIVATE ${XPISECT_WARNINGS})
target_link_libraries(xpisect_cli PUBLIC xpisect_static PkgConfig::JANSSON)
add_executable(xpisect analyzer/cli/main.c)
target_compile_options(xpisect PRIVATE ${XPISECT_WARNINGS})
target_link_libraries(xpisect PRIVATE xpisect_cli)

include(analyzer/package/install.cmake)

if(BUILD_TESTING)
  enable_testing()
  add_subdirectory(tests)
endif()
