pkg_check_modules(CRITERION IMPORTED_TARGET criterion)
find_package(Python3 3.10 COMPONENTS Interpreter)
if(NOT CRITERION_FOUND OR NOT Python3_FOUND)
  message(FATAL_ERROR "The tests need Criterion (libcriterion-dev) and Python 3.10. "
                      "Install them, or configure with -DBUILD_TESTING=OFF.")
endif()

# Tests are not worth the time that it takes to optimise them.
add_compile_options(${XPISECT_WARNINGS} -Wno-pedantic -Wno-conversion -Wno-missing-prototypes
                    -Wno-format-nonliteral)
string(REPLACE "-O2" "-O0" CMAKE_C_FLAGS_RELEASE "${CMAKE_C_FLAGS_RELEASE}")

function(xpisect_test name)
  add_test(NAME ${name} COMMAND ${ARGN} WORKING_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  # Without these, Criterion passes a test that leaks or has undefined behaviour.
  set(environment ASAN_OPTIONS=abort_on_error=1:allocator_may_return_null=1
      UBSAN_OPTIONS=halt_on_error=1:abort_on_error=1 TSAN_OPTIONS=halt_on_error=1
      PYTHONDONTWRITEBYTECODE=1 XPISECT=$<TARGET_FILE:xpisect> XPISECT_SANITIZE=${XPISECT_SANITIZE})
  set_tests_properties(${name} PROPERTIES TIMEOUT 600 ENVIRONMENT "${environment}")
endfunction()

function(xpisect_script_test name script)
  xpisect_test(${name} ${Python3_EXECUTABLE} ${CMAKE_CURRENT_SOURCE_DIR}/${script} ${ARGN})
endfunction()

file(GLOB support_sources CONFIGURE_DEPENDS support/*.c)
add_library(test_support STATIC ${support_sources})
target_link_libraries(test_support PUBLIC xpisect_internals xpisect_static PkgConfig::CRITERION)
target_compile_definitions(test_support PUBLIC XPISECT_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_compile_options(test_support PRIVATE $<$<CONFIG:Release>:-O1>) # it holds the brute force

# Each folder with *_test.c files is one Criterion program.
file(GLOB test_files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */*_test.c)
list(TRANSFORM test_files REPLACE "/.*" "" OUTPUT_VARIABLE suites)
list(REMOVE_DUPLICATES suites)
foreach(suite IN LISTS suites)
  file(GLOB sources CONFIGURE_DEPENDS ${suite}/*.c)
  add_executable(test_${suite} ${sources})
  target_link_libraries(test_${suite} PRIVATE test_support)
  xpisect_test(${suite} $<TARGET_FILE:test_${suite}> --jobs 1)
endforeach()

# Each *_test.py is a unittest module about the command, which it finds in $XPISECT.
file(GLOB scripts CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */*_test.py)
foreach(script IN LISTS scripts)
  string(REGEX REPLACE "(.*)/(.*)_test.py" "\\1_\\2" name ${script})
  xpisect_script_test(${name} ${script})
endforeach()

file(GLOB pages CONFIGURE_DEPENDS ../*.md ../docs/*.md)
xpisect_script_test(docs transcripts/run.py $<TARGET_FILE:xpisect> ${pages})
file(GLOB_RECURSE transcripts CONFIGURE_DEPENDS *.console ../corpus/*.console)
xpisect_script_test(transcripts transcripts/run.py $<TARGET_FILE:xpisect> ${transcripts})

file(GLOB cases CONFIGURE_DEPENDS ../corpus/questions/*.jsonl ../corpus/schema/*.jsonl)
set(positive_cases ${cases})
list(FILTER positive_cases INCLUDE REGEX "/(downward|forward|alternating|filters|union|kinds)[.]jsonl$")
xpisect_script_test(corpus corpus/run.py $<TARGET_FILE:xpisect> ${cases})
foreach(engine rewrite paths z3 sat automata)
  xpisect_script_test(corpus_${engine} corpus/run.py $<TARGET_FILE:xpisect> ${positive_cases}
                      --engine ${engine} --first 20)
endforeach()

add_library(fuzz_support STATIC fuzz/fuzz.c fuzz/fuzz_analyzer.c)
target_link_libraries(fuzz_support PUBLIC test_support)
if(XPISECT_FUZZ)
  target_link_options(fuzz_support INTERFACE -fsanitize=fuzzer)
else()
  target_sources(fuzz_support PRIVATE fuzz/replay.c)
endif()
file(GLOB targets CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/fuzz fuzz/*_fuzz.c)
list(TRANSFORM targets REPLACE "_fuzz.c$" "")
foreach(target IN LISTS targets)
  add_executable(fuzz_${target} fuzz/${target}_fuzz.c)
  target_link_libraries(fuzz_${target} PRIVATE fuzz_support)
  file(GLOB seeds CONFIGURE_DEPENDS fuzz/seeds/${target}/*)
  xpisect_test(fuzz_${target} $<TARGET_FILE:fuzz_${target}> ${seeds})
endforeach()
if(TARGET fuzz_batch)
  target_link_libraries(fuzz_batch PRIVATE xpisect_cli)
endif()

file(GLOB helpers CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/bench bench/*_bench.c)
list(TRANSFORM helpers REPLACE "_bench.c$" "")
foreach(helper IN LISTS helpers)
  add_executable(bench_${helper} bench/${helper}_bench.c)
  target_link_libraries(bench_${helper} PRIVATE test_support)
endforeach()
