id: variable_softfec_nonbinary_code
label: Non-binary LDPC Code
category: '[SoftFEC]/Codes by Family'
flags: [show_id, python]

parameters:
-   id: spec
    label: Name or File
    dtype: file_open
    default: gf256-128-64

value: ${ softfec.nonbinary_code(spec) }

templates:
    imports: from gnuradio import softfec
    var_make: |-
        self.${id} = ${id} = softfec.nonbinary_code(${spec})

documentation: |-
    A code over GF(q), with the sizes .k and .n in bits: a matrix file, or a name such as
    gf256-128-64.

file_format: 1
