# A user's project, in C++, built against the installed package.
cmake_minimum_required(VERSION 3.18)
project(consumer LANGUAGES CXX)
find_package(xpisect 0.1 REQUIRED)

foreach(kind xpisect static)
  add_executable(with_${kind} consumer.cpp)
  target_compile_options(with_${kind} PRIVATE -Wall -Wextra -Wpedantic -Werror)
  target_link_libraries(with_${kind} PRIVATE xpisect::${kind})
endforeach()
