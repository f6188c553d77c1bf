# SPDX-License-Identifier: GPL-3.0-or-later

# The build tree holds the package as it is installed, so `from gnuradio import softfec` works there.
set(package_dir ${PROJECT_BINARY_DIR}/python/gnuradio/softfec)
set(install_dir ${GR_PYTHON_DIR}/gnuradio/softfec)

file(GLOB binding_sources CONFIGURE_DEPENDS bindings/*.cc)
pybind11_add_module(_native NO_EXTRAS ${binding_sources})
target_link_libraries(_native PRIVATE gnuradio-softfec)
target_include_directories(_native PRIVATE ${PROJECT_SOURCE_DIR}/lib)
target_compile_definitions(_native PRIVATE SOFTFEC_VERSION="${PROJECT_VERSION}")
target_compile_options(_native PRIVATE -O1) # glue only, and much faster to compile
# Half of a binding's time goes into pybind11 itself, so the files of a line are compiled as one.
# The first line has all that read GNU Radio's headers. Files that take the same short name, such
# as `code`, must be on different lines. A file that is on no line is compiled alone.
set_target_properties(_native PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
foreach(group IN ITEMS "blocks;fecapi;files;front_end;link;phy;radio;turbo"
                       "any_code;bindings;codec;family_settings;ldpc;ldpc_code"
                       "channel;conv;modem;wlan"
                       "deadline;module;nonbinary;services;sim")
    list(GET group 0 name)
    list(TRANSFORM group REPLACE ".+" "bindings/\\0.cc")
    set_source_files_properties(${group} PROPERTIES UNITY_GROUP ${name})
endforeach()
# pybind11 shares classes only between modules that name the same compiler.
execute_process(
    COMMAND ${SOFTFEC_PYTHON} -c "from gnuradio.gr import gr_python; print(gr_python.__file__)"
    OUTPUT_VARIABLE gnuradio_module OUTPUT_STRIP_TRAILING_WHITESPACE)
if(EXISTS "${gnuradio_module}")
    file(STRINGS "${gnuradio_module}" pybind11_key REGEX "__pybind11_internals_v" LIMIT_COUNT 1)
endif()
if(pybind11_key MATCHES "_v[0-9]+(_libstdcpp|_libcpp)?__") # conda's GNU Radio names none
    target_compile_definitions(_native PRIVATE PYBIND11_COMPILER_TYPE="" PYBIND11_BUILD_ABI="")
elseif(CMAKE_CXX_COMPILER_ID STREQUAL Clang
       AND pybind11_key MATCHES "_gcc_libstdcpp(_cxxabi[0-9]+)")
    # With one standard library, Clang's ABI is GCC's.
    target_compile_definitions(_native PRIVATE
        PYBIND11_COMPILER_TYPE="_gcc" PYBIND11_BUILD_ABI="${CMAKE_MATCH_1}")
endif()
get_filename_component(installed_package ${install_dir} ABSOLUTE BASE_DIR ${CMAKE_INSTALL_PREFIX})
file(RELATIVE_PATH library_from_package ${installed_package} ${CMAKE_INSTALL_FULL_LIBDIR})
set_target_properties(_native PROPERTIES
    LIBRARY_OUTPUT_DIRECTORY ${package_dir}
    INSTALL_RPATH "$ORIGIN/${library_from_package}")
install(TARGETS _native LIBRARY DESTINATION ${install_dir})

file(GLOB_RECURSE python_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}
     *.py *.pyi py.typed)
# Links to modules that have moved would hide the mistake of importing them.
file(GLOB_RECURSE old_links ${package_dir}/*.py)
if(old_links)
    file(REMOVE ${old_links})
endif()
foreach(source IN LISTS python_sources)
    get_filename_component(folder ${source} DIRECTORY)
    file(MAKE_DIRECTORY ${package_dir}/${folder})
    file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/${source} ${package_dir}/${source} SYMBOLIC)
    install(FILES ${source} DESTINATION ${install_dir}/${folder})
endforeach()
