# find_package(pdbforge) gives pdbforge::pdbforge, the shared library, and pdbforge::static.
if(TARGET pdbforge::pdbforge)
  return()
endif()

get_filename_component(_pdbforge_prefix "${CMAKE_CURRENT_LIST_DIR}/../../.." ABSOLUTE)
if(APPLE)
  set(_pdbforge_shared libpdbforge.dylib)
  set(_pdbforge_system "-framework CoreFoundation" "-framework IOKit" "-framework Security")
else()
  set(_pdbforge_shared libpdbforge.so.0)
  set(_pdbforge_system pthread ${CMAKE_DL_LIBS} m)
endif()

add_library(pdbforge::pdbforge SHARED IMPORTED)
set_target_properties(pdbforge::pdbforge PROPERTIES
  IMPORTED_LOCATION "${_pdbforge_prefix}/lib/${_pdbforge_shared}"
  INTERFACE_INCLUDE_DIRECTORIES "${_pdbforge_prefix}/include")

add_library(pdbforge::static STATIC IMPORTED)
set_target_properties(pdbforge::static PROPERTIES
  IMPORTED_LOCATION "${_pdbforge_prefix}/lib/libpdbforge.a"
  INTERFACE_INCLUDE_DIRECTORIES "${_pdbforge_prefix}/include"
  INTERFACE_LINK_LIBRARIES "${_pdbforge_system}")

unset(_pdbforge_prefix)
unset(_pdbforge_shared)
unset(_pdbforge_system)
