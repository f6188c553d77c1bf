id: softfec_nonbinary_encoder_bb
label: Non-binary LDPC Encoder
category: '[SoftFEC]/Codes by Family'
flags: [python]

parameters:
-   id: code
    label: Code
    dtype: raw
    default: '"gf256-128-64"'

inputs:
-   label: bits
    domain: stream
    dtype: byte

outputs:
-   label: coded
    domain: stream
    dtype: byte

templates:
    imports: from gnuradio import softfec
    make: |-
        softfec.nonbinary_encoder_bb(${code})

documentation: |-
    Turns k message bits into n code bits, a bit in each byte. Code is a quoted name or file, or a
    Non-binary LDPC Code variable.

file_format: 1
