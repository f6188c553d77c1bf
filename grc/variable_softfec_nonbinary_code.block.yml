id: variable_softfec_nonbinary_code
label: Non-binary LDPC Code
category: '[SoftFEC]/Non-binary LDPC'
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
    A code over GF(q), with the sizes .k and .n in bits: a matrix file, or one of gf256-128-64,
    gf256-256-128, gf256-512-256, gf64-576-288, gf64-576-480.

file_format: 1
