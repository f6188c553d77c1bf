id: variable_softfec_ldpc_code
label: LDPC Code
category: '[SoftFEC]/Codes by Family'
flags: [show_id, python]

parameters:
-   id: spec
    label: Name or File
    dtype: file_open
    default: wifi-1944-1/2
-   id: punctured
    label: Punctured Columns
    dtype: raw
    default: '[]'
    hide: part
-   id: shortened
    label: Shortened Columns
    dtype: raw
    default: '[]'
    hide: part

value: ${ softfec.ldpc_code(spec, punctured=punctured, shortened=shortened) }

templates:
    imports: from gnuradio import softfec
    var_make: |-
        self.${id} = ${id} = softfec.ldpc_code(${spec}, punctured=${punctured},
            shortened=${shortened})

documentation: |-
    A code for the LDPC blocks, with the sizes .k and .n: a name such as wifi-1944-1/2, or an alist
    or quasi-cyclic file. Columns count from 0.

file_format: 1
