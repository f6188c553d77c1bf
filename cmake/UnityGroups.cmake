# SPDX-License-Identifier: GPL-3.0-or-later
# Reading headers and instantiating their templates takes longer than compiling a small source, so
# several sources are compiled as one. A source joins a group only if it mentions no name that is
# private to an earlier member. Its names then mean what they would mean alone.

set(identifier "[A-Za-z_][A-Za-z0-9_]*")

# The code of a source, without its strings and comments, or the signs that CMake's lists use.
function(read_code result source)
    file(READ "${source}" code)
    string(REPLACE "} // namespace\n" "@\n" code "${code}") # the end of an unnamed namespace
    string(REGEX REPLACE "//[^\n]*|\"[^\"\n]*\"|\\[\\[[a-z_]+\\]\\] " "" code "${code}")
    string(REGEX REPLACE "[][;\\]" "=" code "${code}")
    set(${result} "${code}" PARENT_SCOPE)
endfunction()

# In clang-format's layout, the declarations of a namespace start in the first column.
function(private_names result code)
    string(REGEX MATCHALL "\nnamespace {[^@]*" unnamed "${code}")
    string(REGEX MATCHALL "\n[A-Za-z_][^\n]*" inside "${unnamed}")
    string(REGEX MATCHALL "\n(using|static|const|constexpr) [^\n(]*[={]" outside "${code}")
    set(names "")
    foreach(line IN LISTS inside outside)
        if(line MATCHES "^\n(struct|class|enum class|enum|namespace) (${identifier})")
            list(APPEND names ${CMAKE_MATCH_2})
        elseif(NOT line MATCHES "^\n(template|namespace|static_assert|public:|protected:|private:)")
            string(REGEX REPLACE "<[^=]*> " " " line "${line}")
            if(line MATCHES "(${identifier}) ?([({=]|$)")
                list(APPEND names ${CMAKE_MATCH_1})
            endif()
        endif()
    endforeach()
    set(${result} "${names}" PARENT_SCOPE)
endfunction()

# Puts the target's sources in groups of up to `size`. The two large folders have groups of their
# own, so that a new source does not change every group.
function(build_in_groups target size)
    set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
    if(CMAKE_CXX_COMPILER_ID STREQUAL GNU) # it takes a member for a header
        set_target_properties(${target} PROPERTIES UNITY_BUILD_CODE_BEFORE_INCLUDE
                              "#pragma GCC diagnostic ignored \"-Wsubobject-linkage\"")
    endif()
    get_target_property(sources ${target} SOURCES)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${sources})
    foreach(source IN LISTS sources)
        read_code(code "${source}")
        # Macros would reach the next member, and a Highway kernel includes itself.
        if(code MATCHES "\n#define")
            continue()
        endif()
        string(REGEX MATCHALL "${identifier}" words "${code}")
        file(RELATIVE_PATH folder "${CMAKE_CURRENT_SOURCE_DIR}" "${source}")
        string(REGEX MATCH "^(codes|phy)" folder "${folder}")
        set(number 0)
        while(TRUE)
            set(group ${folder}_${number})
            set(free_words "${words}")
            list(REMOVE_ITEM free_words "" ${names_in_${group}})
            list(LENGTH members_of_${group} members)
            if(members LESS size AND free_words STREQUAL words AND NOT closed_${group})
                break()
            endif()
            math(EXPR number "${number} + 1")
        endwhile()
        private_names(names "${code}")
        list(APPEND names_in_${group} ${names})
        list(APPEND members_of_${group} "${source}")
        if(code MATCHES "\nusing namespace ")
            set(closed_${group} TRUE)
        endif()
        set_source_files_properties("${source}" PROPERTIES UNITY_GROUP ${group})
    endforeach()
endfunction()
